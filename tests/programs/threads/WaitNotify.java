package threads;

import static probe.Probe.inThreads;
import static probe.Probe.print;

import java.util.Arrays;

public class WaitNotify {
  private int slot;

  synchronized void put(int value) throws InterruptedException {
    while (slot != 0) wait();
    slot = value;
    notifyAll();
  }

  // Waiting releases every level of a nested lock.
  synchronized int take() throws InterruptedException {
    synchronized (this) {
      while (slot == 0) wait();
    }
    int value = slot;
    slot = 0;
    notifyAll();
    return value;
  }

  public static void main(String[] args) throws Exception {
    WaitNotify box = new WaitNotify();
    long[] sums = new long[6];
    inThreads(6, thread -> {
      for (int i = 1; i <= 300; i++) {
        if (thread < 3) box.put(i * (thread + 1));
        if (thread >= 3) sums[thread] += box.take();
      }
    });
    print(Arrays.stream(sums).sum());
  }
}
