package concurrent;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;

public class ThreadPools {
  public static void main(String[] args) throws Exception {
    ExecutorService pool =
        new ThreadPoolExecutor(3, 3, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
    List<Callable<Long>> tasks = new ArrayList<>();
    for (long i = 0; i < 50; i++) {
      long limit = i * 100;
      tasks.add(() -> LongStream.range(0, limit).sum());
    }
    long sum = 0;
    for (Future<Long> future : pool.invokeAll(tasks)) sum += future.get();
    print(sum);
    eval(() -> pool.submit(() -> args[0]).get());
    Future<?> stuck = pool.submit(() -> new SynchronousQueue<>().take());
    eval(() -> stuck.get(1, TimeUnit.MILLISECONDS));
    print(stuck.cancel(true), stuck.isDone());
    pool.shutdown();
    print(pool.awaitTermination(100, TimeUnit.SECONDS));
    ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1);
    CountDownLatch ticks = new CountDownLatch(3);
    timer.scheduleAtFixedRate(ticks::countDown, 0, 2, TimeUnit.MILLISECONDS);
    ticks.await();
    print(timer.schedule(() -> Thread.currentThread().getName(), 3, TimeUnit.MILLISECONDS).get());
    timer.shutdownNow();
  }
}
