package loaders;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Stream;

public class BuiltinLoaders {
  static String name(ClassLoader loader) {
    return loader == null ? "boot" : loader.getName();
  }

  public static void main(String[] args) throws Exception {
    for (String name : List.of("java.util.List", "java.util.logging.Level", "java.sql.Date",
             "com.sun.source.tree.Tree", "[Ljava.sql.Time;")) {
      Class<?> type = Class.forName(name);
      print(name(type.getClassLoader()), type.getModule(), type.getPackage(),
          type.getProtectionDomain().getCodeSource(), type.getSigners());
    }
    ClassLoader app = ClassLoader.getSystemClassLoader();
    print(name(app), name(app.getParent()), name(app.getParent().getParent()));
    print(app == Thread.currentThread().getContextClassLoader(), app.getDefinedPackage("loaders"));
    print(Object.class.getResource("Object.class"), app.getResource("no/such/file"));
    print(Object.class.getResourceAsStream("Object.class").readNBytes(4), "");
    print(Class.forName(Object.class.getModule(), "java.sql.Date"));
    print(Stream.of(Package.getPackages()).anyMatch(p -> p.getName().equals("java.lang")));
    eval(() -> Class.forName("java.sql.Date", false, null));
    eval(() -> app.getParent().loadClass("loaders.BuiltinLoaders"));
    eval(() -> app.loadClass("[I"));
    eval(() -> app.loadClass("java.lang.Missing"));
    print(ServiceLoader.load(java.nio.file.spi.FileSystemProvider.class)
            .stream()
            .map(provider -> provider.type().getName())
            .sorted()
            .toList());
  }
}
