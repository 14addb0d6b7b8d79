import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Does what its first argument names, each for one finding of the profiler. */
public class Planted {
  static class Slow {
    static {
      try {
        Thread.sleep(1000);
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  static class WaitsForSlow {
    static final Object SLOW = new Slow();
  }

  static class Base {}

  static class Derived extends Base {}

  static class OnWorker {}

  static class NeverLoaded {}

  static class Counter {
    static int count;
  }

  static int hot(int n) {
    return n * 31 + 7;
  }

  static void cold() {}

  static void neverCalled() {}

  static void loadClasses() throws Exception {
    new Derived();
    Thread worker = new Thread(() -> new OnWorker(), "worker");
    worker.start();
    worker.join();
    try {
      Class.forName("no.Such");
    } catch (ClassNotFoundException e) {
      System.out.println("missing " + e.getMessage());
    }
  }

  /** Defines classes from the file of Base, under names of the same length as its own. */
  static void defineCopies(String... names) throws Exception {
    byte[] model = Planted.class.getResourceAsStream("Planted$Base.class").readAllBytes();
    String text = new String(model, "ISO-8859-1");
    for (String name : names) {
      String entry = "\1\0" + (char) name.length() + name;
      byte[] copy = text.replace("\1\0\14Planted$Base", entry).getBytes("ISO-8859-1");
      new ClassLoader() {
        {
          defineClass(null, copy, 0, copy.length);
        }
      };
    }
  }

  public static void main(String[] args) throws Exception {
    switch (args[0]) {
      case "slow" -> new WaitsForSlow();
      case "classes" -> loadClasses();
      case "define" -> defineCopies(Arrays.copyOfRange(args, 1, args.length));
      case "count" -> Counter.count++;
      case "methods" -> {
        cold();
        for (int i = 0; i < 50; i++) hot(i);
      }
      case "smaps" -> {
        // Twice, so that all that it takes to print is already resident.
        Files.readString(Path.of("/proc/self/smaps"));
        System.out.print(Files.readString(Path.of("/proc/self/smaps")));
      }
      default -> {
        System.out.println("out");
        System.err.println("err");
        System.err.close();
        if (args[0].equals("halt")) Runtime.getRuntime().halt(4);
        if (args[0].equals("exit")) System.exit(3);
        throw new IllegalStateException();
      }
    }
  }
}
