package threads;

import static probe.Probe.exec;
import static probe.Probe.print;

import java.util.concurrent.Semaphore;

public class Groups {
  public static void main(String[] args) throws Exception {
    ThreadGroup main = Thread.currentThread().getThreadGroup();
    print(main, main.getParent(), main.getParent().getParent(), Thread.activeCount());
    ThreadGroup group = new ThreadGroup("workers");
    group.setMaxPriority(3);
    Semaphore gate = new Semaphore(0);
    Thread thread = new Thread(group, gate::acquireUninterruptibly);
    thread.start();
    print(thread, thread.isDaemon(), group.activeCount(), Thread.activeCount());
    thread.setName("a name that is longer than the kernel's limit \u20ac");
    thread.setPriority(Thread.MIN_PRIORITY);
    exec(() -> thread.setDaemon(true));
    print(thread, new Thread().getName());
    gate.release();
    thread.join();
    print(group.activeCount());
  }
}
