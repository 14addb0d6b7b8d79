// Daemons that spin, allocate, sleep or wait do not hold the process back.
package process;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.SynchronousQueue;

public class Daemons {
  static volatile Object sink;

  public static void main(String[] args) throws Exception {
    CountDownLatch started = new CountDownLatch(4);
    List<Callable<?>> bodies = List.of(
        ()
            -> {
          while (true) {}
        },
        ()
            -> {
          while (true) sink = new int[100];
        },
        ()
            -> {
          Thread.sleep(Long.MAX_VALUE);
          return null;
        },
        () -> new SynchronousQueue<>().take());
    for (Callable<?> body : bodies) {
      Thread thread = new Thread(() -> {
        started.countDown();
        eval(body::call);
      });
      thread.setDaemon(true);
      thread.start();
    }
    started.await();
    System.gc();
    print("leaving");
  }
}
