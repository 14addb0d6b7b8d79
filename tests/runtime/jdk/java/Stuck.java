import java.util.concurrent.locks.ReentrantLock;

/** Leaves a thread in each state, two of them in a deadlock, and then reads its input. */
public class Stuck {
  interface Body {
    void run() throws InterruptedException;
  }

  static final Object monitor = new Object();
  static final ReentrantLock lock = new ReentrantLock();
  static volatile boolean go;

  static Thread start(String name, Thread.State state, Body body) {
    Thread thread = new Thread(() -> {
      try {
        body.run();
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }, "test " + name);
    thread.setDaemon(true);
    thread.start();
    await(thread, state);
    return thread;
  }

  static void await(Thread thread, Thread.State state) {
    while (thread.getState() != state) Thread.yield();
  }

  static synchronized void sleep() throws InterruptedException {
    synchronized ("outer") {
      synchronized (new int[0]) {
        Thread.sleep(Long.MAX_VALUE);
      }
    }
  }

  public static void main(String[] args) throws Exception {
    start("sleeper", Thread.State.TIMED_WAITING, Stuck::sleep);
    start("waiter", Thread.State.WAITING, () -> {
      synchronized (monitor) {
        while (true) monitor.wait();
      }
    });
    Thread first = start("first", Thread.State.TIMED_WAITING, () -> {
      synchronized (monitor) {
        while (!go) Thread.sleep(1);
        lock.lock();
      }
    });
    start("second", Thread.State.BLOCKED, () -> {
      lock.lock();
      // On one line, since HotSpot's interpreter shows a blocked thread at the next instruction.
      synchronized (monitor) { lock.unlock(); }
    });
    go = true;
    await(first, Thread.State.WAITING);
    System.out.println("ready");
    System.in.read();
  }
}
