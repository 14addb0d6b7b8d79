package threads;

import static probe.Probe.inThreads;
import static probe.Probe.print;

public class ThreadLocals {
  static final ThreadLocal<int[]> OWN = ThreadLocal.withInitial(() -> new int[1]);
  static final InheritableThreadLocal<String> INHERITED = new InheritableThreadLocal<>();

  public static void main(String[] args) throws Exception {
    INHERITED.set("parent");
    String[] results = new String[4];
    inThreads(4, thread -> {
      for (int i = 0; i < 1000; i++) {
        OWN.get()[0] += thread;
        new ThreadLocal<Integer>().set(i);
      }
      System.gc();
      results[thread] = INHERITED.get() + OWN.get()[0];
      INHERITED.set("child");
    });
    print(results, INHERITED.get(), OWN.get());
  }
}
