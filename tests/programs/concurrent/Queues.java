package concurrent;

import static probe.Probe.inThreads;
import static probe.Probe.print;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.TimeUnit;

public class Queues {
  public static void main(String[] args) throws Exception {
    List<BlockingQueue<Integer>> queues =
        List.of(new ArrayBlockingQueue<>(8, true), new LinkedBlockingDeque<>(50),
            new SynchronousQueue<>(), new LinkedTransferQueue<>(), new PriorityBlockingQueue<>());
    for (BlockingQueue<Integer> queue : queues) {
      Queue<Integer> taken = new ConcurrentLinkedQueue<>();
      inThreads(4, thread -> {
        for (int i = 0; i < 150; i++) {
          if (thread < 2) queue.put(i * (thread + 1));
          if (thread >= 2) taken.add(queue.take());
        }
      });
      print(queue.getClass().getSimpleName(), queue.poll(1, TimeUnit.MILLISECONDS),
          taken.stream().mapToInt(x -> x).summaryStatistics());
    }
  }
}
