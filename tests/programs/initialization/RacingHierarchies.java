// gc-stress: 500
// Threads enter one hierarchy by every kind of trigger. Each initialiser runs once, in order, and
// nobody sees its class before it has finished.
package initialization;

import static probe.Probe.inThreads;
import static probe.Probe.print;

import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import probe.Probe.Expression;

public class RacingHierarchies {
  static final Queue<String> ORDER = new ConcurrentLinkedQueue<>();

  static int run(String name, int value) {
    ORDER.add(name);
    LockSupport.parkNanos(2_000_000);
    System.gc();
    return value;
  }

  interface Mixin {
    int MIXED = run("Mixin", 1000);

    default int mixed() {
      return MIXED;
    }
  }

  static class Root {
    static int root = run("Root", 1);
  }

  static class Middle extends Root implements Mixin {
    static int middle = run("Middle", root + 10);

    static int get() {
      return middle;
    }
  }

  static class Leaf extends Middle {
    // Its own thread may use the class meanwhile, while the others still wait.
    static int early = peek();
    static int leaf = run("Leaf", middle + 100);

    static int peek() {
      return leaf;
    }
  }

  public static void main(String[] args) throws Exception {
    MethodHandles.Lookup lookup = MethodHandles.lookup();
    List<Expression> triggers = List.of(() -> Leaf.leaf, Leaf::peek, Middle::get,
        () -> new Leaf().mixed(), () -> Leaf.class.getDeclaredField("leaf").get(null),
        () -> lookup.findStaticGetter(Leaf.class, "leaf", int.class).invoke(),
        () -> lookup.findStaticVarHandle(Middle.class, "middle", int.class).get(),
        () -> ((IntSupplier) Leaf::peek).getAsInt());
    Object[] seen = new Object[triggers.size()];
    CyclicBarrier start = new CyclicBarrier(seen.length);
    inThreads(seen.length, thread -> {
      start.await();
      // Waiting for another thread's initialiser neither ends at an interrupt nor clears it.
      Thread.currentThread().interrupt();
      seen[thread] = List.of(triggers.get(thread).value(), Thread.interrupted());
    });
    print(ORDER, seen, Leaf.early);
  }
}
