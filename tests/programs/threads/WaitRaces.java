// gc-stress: 2000
// Notifications race with interrupts, timeouts and collections. One that is lost hangs the test.
package threads;

import static probe.Probe.inThreads;
import static probe.Probe.print;

import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;

public class WaitRaces {
  static final int TAKERS = 4;
  static final int TOKENS = 1500;

  int available;
  int taken;
  final Semaphore receipts = new Semaphore(0);

  synchronized boolean take(long timeout) {
    while (available == 0 && taken < TOKENS) {
      try {
        wait(timeout);
      } catch (InterruptedException e) {
        if (!Thread.holdsLock(this)) throw new AssertionError("woke without the lock");
      }
    }
    if (taken == TOKENS) return false;
    available--;
    if (++taken == TOKENS) notifyAll();
    receipts.release();
    return true;
  }

  static void passTokens(long timeout, boolean interrupts) throws Exception {
    WaitRaces box = new WaitRaces();
    AtomicReferenceArray<Thread> takers = new AtomicReferenceArray<>(TAKERS);
    AtomicInteger total = new AtomicInteger();
    inThreads(TAKERS + 1, thread -> {
      if (thread < TAKERS) {
        takers.set(thread, Thread.currentThread());
        while (box.take(thread % 2 * timeout)) total.incrementAndGet();
        return;
      }
      for (int i = 0; i < TOKENS; i++) {
        Thread victim = takers.get(i % TAKERS);
        if (interrupts && victim != null) victim.interrupt();
        synchronized (box) {
          box.available++;
          box.notify();
        }
        if (i % 250 == 0) System.gc();
        box.receipts.acquire();
      }
    });
    print(total, box.available);
  }

  /** Each interrupt is seen exactly once, wherever the thread is when it comes. */
  static void countInterrupts() throws Exception {
    Object lock = new Object();
    AtomicInteger seen = new AtomicInteger();
    Thread target = new Thread(() -> {
      while (seen.get() < 600) {
        try {
          synchronized (lock) {
            if (seen.get() % 3 == 0) lock.wait();
          }
          if (seen.get() % 3 == 1) Thread.sleep(1_000_000);
          while (!Thread.interrupted()) LockSupport.park();
          seen.incrementAndGet();
        } catch (InterruptedException e) {
          seen.incrementAndGet();
        }
      }
    });
    target.start();
    for (int sent = 0; sent < 600; sent++) {
      target.interrupt();
      while (seen.get() == sent) LockSupport.parkNanos(1000);
    }
    target.join();
    print(seen, target.isInterrupted());
  }

  /** Threads are interrupted, unparked, inspected and joined just as they end. */
  static void chaseEndingThreads() throws Exception {
    AtomicInteger ended = new AtomicInteger();
    inThreads(3, thread -> {
      for (int i = 0; i < 100; i++) {
        Thread brief = new Thread(ended::incrementAndGet);
        brief.start();
        brief.interrupt();
        LockSupport.unpark(brief);
        brief.getStackTrace();
        brief.join();
        if (Thread.interrupted()) throw new AssertionError("got another thread's interrupt");
      }
    });
    print(ended);
  }

  public static void main(String[] args) throws Exception {
    passTokens(0, false);
    passTokens(1, false);
    passTokens(0, true);
    passTokens(1, true);
    countInterrupts();
    chaseEndingThreads();
  }
}
