package threads;

import static probe.Probe.inThreads;
import static probe.Probe.print;

import java.util.Arrays;

public class Contention {
  static long shared;
  long own;

  static synchronized void addShared() {
    shared++;
  }

  synchronized void addOwn() {
    own++;
  }

  public static void main(String[] args) throws Exception {
    Contention[] counters = new Contention[64];
    Arrays.setAll(counters, i -> new Contention());
    inThreads(6, thread -> {
      for (int i = 0; i < 12800; i++) {
        Contention counter = counters[i / 200];
        addShared();
        synchronized (counter) {
          counter.addOwn();
          if (i % 997 == 0) Thread.yield();
          if (i % 1009 == 0) counter.hashCode();
        }
        if (thread == 0 && i % 5000 == 0) System.gc();
      }
    });
    print(shared, Arrays.stream(counters).mapToLong(c -> c.own).summaryStatistics());
  }
}
