package threads;

import static probe.Probe.eval;
import static probe.Probe.exec;
import static probe.Probe.print;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;

public class Interrupts {
  public static void main(String[] args) throws Exception {
    Thread main = Thread.currentThread();
    Object lock = new Object();
    List<Callable<?>> blockers = List.of(
        ()
            -> {
          Thread.sleep(1_000_000);
          return null;
        },
        ()
            -> {
          synchronized (lock) {
            lock.wait();
          }
          return null;
        },
        ()
            -> {
          main.join();
          return null;
        },
        ()
            -> new LinkedBlockingQueue<>().take(),
        () -> {
          while (!Thread.currentThread().isInterrupted()) LockSupport.park();
          return "unparked";
        });
    for (Callable<?> blocker : blockers) {
      Thread thread = new Thread(() -> {
        eval(blocker::call);
        print(Thread.interrupted());
      });
      thread.start();
      while (!thread.getState().name().endsWith("WAITING")) Thread.yield();
      thread.interrupt();
      thread.join();
      main.interrupt();
      eval(blocker::call);
      print(Thread.interrupted(), Thread.interrupted());
    }
    exec(() -> Thread.sleep(-1));
    LockSupport.unpark(main);
    LockSupport.park();
    LockSupport.parkUntil(1);
    LockSupport.parkNanos(1000);
  }
}
