import java.io.FileInputStream;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;

/** Uses up the resource that its argument names, and then goes on. */
public class Exhaustion {
  static void descriptors() throws IOException, ClassNotFoundException {
    spawn();
    List<FileInputStream> open = new ArrayList<>();
    try {
      while (true) {
        open.add(new FileInputStream("/dev/null"));
      }
    } catch (IOException e) {
      System.out.println(e);
    }
    System.out.println(open.size() > 64 ? "more than 64" : "at most 64");
    // Nothing has needed this module of the boot loader yet.
    System.out.println(Class.forName("java.util.prefs.Preferences", false, null));
    spawn();
    for (FileInputStream stream : open) {
      stream.close();
    }
    spawn();
  }

  static void spawn() {
    try {
      // Without pipes, which would be closed at some later moment.
      System.out.println("status " + new ProcessBuilder("/bin/true").inheritIO().start().waitFor());
    } catch (IOException | InterruptedException e) {
      System.out.println(e);
    }
  }

  /** The class C0 extends C1, and so on, all in one jar. */
  static void hierarchy() throws ClassNotFoundException {
    try {
      Class.forName("C0");
    } catch (StackOverflowError e) {
      System.out.println(e);
    }
    for (int level = 4000; level >= 0; level -= 20) {
      Class.forName("C" + level);
    }
    System.out.println(Class.forName("C0").getSuperclass());
  }

  static void threads() {
    CountDownLatch end = new CountDownLatch(1);
    try {
      while (true) {
        new Thread(null, () -> {
          try {
            end.await();
          } catch (InterruptedException e) {
            throw new AssertionError(e);
          }
        }, "waiter", 1 << 30).start();
      }
    } catch (OutOfMemoryError e) {
      System.out.println(e);
    }
    end.countDown();
  }

  static void loading() {
    try {
      Class.forName("Endless", false, new ClassLoader() {
        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
          return Class.forName(name + "0", false, this);
        }
      });
    } catch (StackOverflowError | ClassNotFoundException e) {
      System.out.println(e);
    }
  }

  static void wildStore() throws ReflectiveOperationException {
    Class<?> unsafe = Class.forName("sun.misc.Unsafe");
    Field instance = unsafe.getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    unsafe.getMethod("putInt", long.class, int.class).invoke(instance.get(null), 8L, 1);
  }

  public static void main(String[] args) throws Exception {
    switch (args[0]) {
      case "descriptors" -> descriptors();
      case "spawn" -> spawn();
      case "hierarchy" -> hierarchy();
      case "threads" -> threads();
      case "loading" -> loading();
      default -> wildStore();
    }
    System.out.println(String.format("%s goes on", args[0]));
  }
}
