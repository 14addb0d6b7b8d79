package threads;

import static probe.Probe.eval;
import static probe.Probe.exec;
import static probe.Probe.inThreads;
import static probe.Probe.print;

public class Monitors {
  static final Object LOCK = new Object();

  static int nest(int depth) {
    synchronized (LOCK) {
      return depth == 0 ? 0 : 1 + nest(depth - 1);
    }
  }

  synchronized void failInstance() {
    throw new IllegalStateException("held " + Thread.holdsLock(this));
  }

  static synchronized long failStatic(int divisor) {
    return 1L / divisor;
  }

  public static void main(String[] args) throws Exception {
    print(nest(3000), Thread.holdsLock(LOCK));
    Monitors instance = new Monitors();
    exec(instance::failInstance);
    eval(() -> failStatic(0));
    print(Thread.holdsLock(instance), Thread.holdsLock(Monitors.class), failStatic(1));
    exec(LOCK::notify);
    exec(LOCK::notifyAll);
    exec(LOCK::wait);
    eval(() -> Thread.holdsLock(null));
    synchronized (LOCK) {
      synchronized (LOCK) {
        int hash = LOCK.hashCode();
        exec(() -> LOCK.wait(-1));
        LOCK.wait(1);
        print(hash == LOCK.hashCode());
      }
      inThreads(1, i -> exec(LOCK::notify));
      print(Thread.holdsLock(LOCK));
    }
    inThreads(1, i -> print(nest(2)));
  }
}
