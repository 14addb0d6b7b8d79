// options: -Dplain=value -Dempty "-Dspaced=a b=c" -Dplain=last
package process;

import static probe.Probe.print;

import java.io.File;

public class Properties {
  public static void main(String[] args) {
    for (String name :
        ("plain empty spaced absent java.specification.version java.class.version file.separator "
         + "os.name os.arch file.encoding sun.jnu.encoding java.home user.name").split(" ")) {
      print(name, System.getProperty(name));
    }
    print(System.getenv("TZ"), System.getenv("NO_SUCH_VARIABLE"), Runtime.version().feature());
    print(new File("").getAbsolutePath().equals(System.getProperty("user.dir")),
        new File(".").list());
    Runtime runtime = Runtime.getRuntime();
    print(runtime.availableProcessors() > 0, runtime.freeMemory() <= runtime.totalMemory(),
        runtime.totalMemory() <= runtime.maxMemory());
    print(Thread.currentThread(), Thread.currentThread().getId(),
        Thread.currentThread().getContextClassLoader().getName());
  }
}
