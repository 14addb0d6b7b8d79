// gc-stress: 2000
// Locks go from thin to inflated and back, as threads contend for them and collections run.
package threads;

import static probe.Probe.inThreads;
import static probe.Probe.print;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

public class InflationRaces {
  static final int WORKERS = 4;

  static class Account {
    Thread owner;
    int entries;
  }

  /** More levels than a thin lock can count inflate it without any contention. */
  static void enter(Account account, int levels, int step) throws InterruptedException {
    synchronized (account) {
      if (levels > 1) {
        enter(account, levels - 1, step);
        if (!Thread.holdsLock(account)) throw new AssertionError("lost a level");
        return;
      }
      if (step % 499 == 0) account.wait(1);
      if (account.owner != null) throw new AssertionError("two owners");
      account.owner = Thread.currentThread();
      if (step % 61 == 0) Thread.yield();
      if (step % 1201 == 0) System.gc();
      if (account.owner != Thread.currentThread()) throw new AssertionError("another owner");
      account.owner = null;
      account.entries++;
    }
  }

  public static void main(String[] args) throws Exception {
    Account[] lasting = new Account[3];
    Arrays.setAll(lasting, i -> new Account());
    // These die inflated, and their monitors go to other objects.
    AtomicReference<Account> passing = new AtomicReference<>(new Account());
    AtomicInteger finished = new AtomicInteger();
    inThreads(WORKERS + 1, thread -> {
      if (thread == WORKERS) {
        for (int i = 0; i < 40 && finished.get() < WORKERS; i++) {
          System.gc();
          Thread.sleep(1);
        }
        return;
      }
      for (int step = 1; step <= 6000; step++) {
        enter(lasting[step % 3], step % 750 == 0 ? 600 : 1 + step % 2, step);
        enter(passing.get(), 1, step);
        if (step % 100 == thread) passing.set(new Account());
      }
      finished.incrementAndGet();
    });
    for (Account account : lasting) print(account.entries, Thread.holdsLock(account));
  }
}
