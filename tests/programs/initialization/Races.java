package initialization;

import static probe.Probe.inThreads;
import static probe.Probe.print;

import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

public class Races {
  static final AtomicInteger RUNS = new AtomicInteger();
  static final CountDownLatch ARRIVED = new CountDownLatch(6);

  static int slowly(int value) {
    RUNS.incrementAndGet();
    while (ARRIVED.getCount() > 0) Thread.yield();
    System.gc();
    LockSupport.parkNanos(20_000_000);
    return value;
  }

  static class Slow {
    static int value = slowly(7);

    static int get() {
      return value;
    }
  }

  static class Heir extends Slow {
    int copy = value;
  }

  static class Failing {
    static int value = 1 / slowly(0);
  }

  public static void main(String[] args) throws Exception {
    int[] seen = new int[6];
    String[] errors = new String[6];
    inThreads(6, i -> {
      ARRIVED.countDown();
      seen[i] = i % 3 == 0 ? Slow.value : i % 3 == 1 ? Slow.get() : new Heir().copy;
      try {
        seen[i] += Failing.value;
      } catch (LinkageError e) {
        errors[i] = e.getClass().getSimpleName();
      }
    });
    Arrays.sort(errors);
    print(RUNS, seen, errors);
  }
}
