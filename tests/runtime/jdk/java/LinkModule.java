import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;

/** Loads and links every class of a JDK module, and prints a digest of their members. */
public class LinkModule {
  public static void main(String[] args) throws Exception {
    long classes = 0;
    long members = 0;
    try (ModuleReader reader = ModuleFinder.ofSystem().find(args[0]).orElseThrow().open()) {
      for (String file : reader.list().toList()) {
        if (!file.endsWith(".class") || file.equals("module-info.class")) continue;
        String name = file.substring(0, file.length() - ".class".length()).replace('/', '.');
        Class<?> type = Class.forName(name, false, ClassLoader.getSystemClassLoader());
        classes++;
        // HotSpot's Flight Recorder adds members to these.
        if (name.startsWith("jdk.internal.event.")) continue;
        members += type.getDeclaredMethods().length + type.getDeclaredFields().length
            + type.getDeclaredConstructors().length + type.getModifiers();
      }
    }
    System.out.println(classes + " " + members);
  }
}
