package threads;

import static probe.Probe.inThreads;
import static probe.Probe.print;

import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicLong;

public class ManyThreads {
  public static void main(String[] args) throws Exception {
    AtomicLong sum = new AtomicLong();
    CyclicBarrier allAlive = new CyclicBarrier(200, System::gc);
    inThreads(200, thread -> {
      int[] own = {thread};
      allAlive.await();
      sum.addAndGet(own[0]);
    });
    for (int round = 0; round < 100; round++)
      inThreads(5, thread -> sum.addAndGet(new byte[thread].length));
    print(sum);
  }
}
