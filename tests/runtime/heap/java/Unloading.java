import java.lang.ref.WeakReference;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;

/** Defines Guest in throw-away loaders. The arguments are its class file and what to do. */
public class Unloading {
  public static class Guest implements Supplier<Object> {
    static int[] state = {7};

    @Override
    public Object get() {
      Supplier<String> text = () -> "guest" + state[0];
      return text.get();
    }

    public static Object fail() {
      return new IllegalStateException();
    }

    public static Object collect() {
      System.gc();
      return "running" + state[0];
    }
  }

  static class Host extends ClassLoader {
    final Class<?> guest = defineClass(null, bytes, 0, bytes.length);
  }

  static byte[] bytes;
  static final List<WeakReference<ClassLoader>> loaders = new ArrayList<>();

  static Class<?> newGuest() {
    Host host = new Host();
    loaders.add(new WeakReference<>(host));
    return host.guest;
  }

  static Object use(Class<?> guest) throws Exception {
    return ((Supplier<?>) guest.getConstructor().newInstance()).get();
  }

  /** Stale words on a stack may keep a few loaders, so this counts in tenths. */
  static List<Object> report(String what, Callable<Object> make) throws Exception {
    loaders.clear();
    List<Object> held = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      held.add(make.call());
    }
    System.gc();
    long alive = loaders.stream().filter(loader -> !loader.refersTo(null)).count();
    System.out.println(what + " keeps " + alive / 10 + " in 10");
    // Whatever was freed is now overwritten.
    for (int i = 0; i < 200; i++) {
      use(newGuest());
    }
    return held;
  }

  /** Guests whose source files have long names, all different, would fill the heap with those. */
  static void names() throws Exception {
    String original = new String(bytes, StandardCharsets.ISO_8859_1);
    for (int i = 0; i < 2000; i++) {
      String name = String.valueOf(10_000 + i).repeat(0x4000 / 5 + 1).substring(0, 0x4000);
      bytes = original.replace("\0\16Unloading.java", "\100\0" + name)
          .getBytes(StandardCharsets.ISO_8859_1);
      Throwable failure = (Throwable) new Host().guest.getMethod("fail").invoke(null);
      check(failure.getStackTrace()[0].getFileName(), name);
    }
  }

  static void liveness() throws Exception {
    report("a result", () -> use(newGuest()));
    report("a proxy's text", () -> Proxy.newProxyInstance(
        newGuest().getClassLoader(), new Class<?>[] {Runnable.class}, (p, m, a) -> "").toString());
    for (Object held : report("a class", Unloading::newGuest)) {
      check(use((Class<?>) held), "guest7");
    }
    for (Object held : report("an instance", () -> newGuest().getConstructor().newInstance())) {
      check(((Supplier<?>) held).get(), "guest7");
    }
    for (Object held : report("an array", () -> java.lang.reflect.Array.newInstance(newGuest(), 0))) {
      check(use(held.getClass().getComponentType()), "guest7");
    }
    for (Object held : report("a stack trace", () -> newGuest().getMethod("fail").invoke(null))) {
      check(((Throwable) held).getStackTrace()[0].getMethodName(), "fail");
    }
    check(newGuest().getMethod("collect").invoke(null), "running7");
  }

  static void check(Object actual, Object expected) {
    if (!actual.equals(expected)) {
      throw new AssertionError(actual);
    }
  }

  static long peakKibibytes() throws Exception {
    return Files.readAllLines(Path.of("/proc/self/status")).stream()
        .filter(line -> line.startsWith("VmHWM:"))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", ""))).sum();
  }

  static void peaks(int guests) throws Exception {
    for (int quarter = 0; quarter < 4; quarter++) {
      for (int i = guests / 4; i > 0; i--) {
        check(use(new Host().guest), "guest7");
      }
      System.out.println(peakKibibytes());
    }
  }

  public static void main(String[] args) throws Exception {
    bytes = Files.readAllBytes(Path.of(args[0]));
    switch (args[1]) {
      case "liveness" -> liveness();
      case "names" -> names();
      default -> peaks(Integer.parseInt(args[1]));
    }
  }
}
