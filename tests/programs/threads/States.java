package threads;

import static probe.Probe.exec;
import static probe.Probe.print;

import java.util.concurrent.locks.LockSupport;

public class States {
  static final Object LOCK = new Object();
  static volatile boolean released;

  static void await(Thread thread, Thread.State state) {
    while (thread.getState() != state) Thread.yield();
    print(state, thread.isAlive());
  }

  static void passThroughStates() throws InterruptedException {
    synchronized (LOCK) {
      LOCK.wait();
    }
    while (!released) LockSupport.parkNanos(Long.MAX_VALUE);
  }

  public static void main(String[] args) throws Exception {
    Thread thread = new Thread(() -> exec(States::passThroughStates), "subject");
    await(thread, Thread.State.NEW);
    synchronized (LOCK) {
      thread.start();
      await(thread, Thread.State.BLOCKED);
      print(thread.getStackTrace()[0].getMethodName());
    }
    await(thread, Thread.State.WAITING);
    print(Thread.getAllStackTraces().get(thread)[0]);
    synchronized (LOCK) {
      LOCK.notify();
    }
    await(thread, Thread.State.TIMED_WAITING);
    released = true;
    LockSupport.unpark(thread);
    thread.join();
    await(thread, Thread.State.TERMINATED);
    print(thread.getThreadGroup(), thread.getStackTrace(), Thread.currentThread().getState());
    exec(thread::start);
  }
}
