package concurrent;

import static probe.Probe.inThreads;
import static probe.Probe.print;

import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Exchanger;
import java.util.concurrent.Phaser;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;

public class Synchronizers {
  public static void main(String[] args) throws Exception {
    int[] cells = {1, 2, 3, 4};
    CyclicBarrier barrier = new CyclicBarrier(4, () -> print(cells));
    Phaser phaser = new Phaser(4);
    Semaphore permits = new Semaphore(2);
    AtomicInteger inside = new AtomicInteger();
    inThreads(4, thread -> {
      for (int round = 0; round < 5; round++) {
        int neighbour = cells[(thread + 1) % 4];
        phaser.arriveAndAwaitAdvance();
        permits.acquire();
        if (inside.incrementAndGet() > 2) print("too many");
        cells[thread] += neighbour;
        inside.decrementAndGet();
        permits.release();
        barrier.await();
      }
    });
    Exchanger<String> exchanger = new Exchanger<>();
    String[] received = new String[2];
    inThreads(2, thread -> received[thread] = exchanger.exchange("from " + thread));
    print(phaser.getPhase(), permits.availablePermits(), received);
  }
}
