import static probe.Probe.eval;
import static probe.Probe.print;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Collections;
import java.util.ServiceLoader;

/** Prints what a loader knows about each argument. "-u PATH" switches to a new URLClassLoader. */
public class Show {
  static void showClass(Class<?> type) throws ReflectiveOperationException {
    Package group = type.getPackage();
    print(type.getConstructor().newInstance(), type.getClassLoader().getName(),
        type.getProtectionDomain().getCodeSource().getLocation(), type.getSigners() != null,
        group.getImplementationVersion(), group.isSealed());
  }

  public static void main(String[] args) throws Exception {
    ClassLoader current = Show.class.getClassLoader();
    for (int i = 0; i < args.length; i++) {
      String name = args[i];
      ClassLoader loader = current;
      if (name.equals("-u")) {
        current = new URLClassLoader(new URL[] {Path.of(args[++i]).toUri().toURL()}, loader);
      } else if (name.equals("services")) {
        ServiceLoader.load(Runnable.class, loader).forEach(service -> print(service));
      } else if (name.endsWith(".txt")) {
        print(Collections.list(loader.getResources(name)));
        eval(() -> new String(loader.getResourceAsStream(name).readAllBytes()));
      } else {
        probe.Probe.exec(() -> showClass(loader.loadClass(name)));
      }
    }
  }
}
