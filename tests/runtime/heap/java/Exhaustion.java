import java.io.FileInputStream;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;

/** Uses up the resource that its argument names, and then goes on. */
public class Exhaustion {
  static void descriptors() throws IOException {
    List<FileInputStream> open = new ArrayList<>();
    try {
      while (true) {
        open.add(new FileInputStream("/dev/null"));
      }
    } catch (IOException e) {
      for (FileInputStream stream : open) {
        stream.close();
      }
      System.out.println(e);
    }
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
      case "threads" -> threads();
      case "loading" -> loading();
      default -> wildStore();
    }
    System.out.println(String.format("%s goes on", args[0]));
  }
}
