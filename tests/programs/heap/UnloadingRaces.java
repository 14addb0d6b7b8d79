// gc-stress: 20000
// Threads define, call and drop classes while collections unload those of the others.
package heap;

import static probe.Probe.inThreads;
import static probe.Probe.print;

import java.lang.ref.WeakReference;
import java.lang.reflect.Proxy;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntUnaryOperator;

public class UnloadingRaces {
  static final Class<?>[] INTERFACES = {IntUnaryOperator.class};
  static final Queue<WeakReference<ClassLoader>> IDLE_LOADERS = new ConcurrentLinkedQueue<>();

  /** Compiled code may keep a loader for good, so only those of classes that never run count. */
  @SuppressWarnings("deprecation")
  static void defineIdleClass() {
    Class<?> idle = Proxy.getProxyClass(new ClassLoader(null) {}, INTERFACES);
    IDLE_LOADERS.add(new WeakReference<>(idle.getClassLoader()));
  }

  /** An instance of a class that has a loader and a module to itself. */
  static IntUnaryOperator newGuest() {
    ClassLoader loader = new ClassLoader(null) {};
    return (IntUnaryOperator) Proxy.newProxyInstance(loader, INTERFACES, (guest, method, values) -> {
      int value = (Integer) values[0];
      if (value < 0) throw new IllegalArgumentException();
      if (value % 8 == 0) System.gc();
      return value + 1;
    });
  }

  static Throwable failureOf(IntUnaryOperator guest) {
    try {
      throw new AssertionError(guest.applyAsInt(-1));
    } catch (IllegalArgumentException e) {
      return e;
    }
  }

  public static void main(String[] args) throws Exception {
    AtomicReference<IntUnaryOperator> passed = new AtomicReference<>(newGuest());
    int[] sums = new int[4];
    inThreads(4, thread -> {
      for (int i = 0; i < 16; i++) {
        defineIdleClass();
        // Only the trace keeps this class, and only the running call keeps the next.
        Throwable failure = failureOf(newGuest());
        sums[thread] += passed.getAndSet(newGuest()).applyAsInt(i + thread);
        sums[thread] += failure.getStackTrace()[1].getMethodName().length();
      }
    });
    System.gc();
    long alive = IDLE_LOADERS.stream().filter(loader -> !loader.refersTo(null)).count();
    print(sums, IDLE_LOADERS.size(), alive < 10);
  }
}
