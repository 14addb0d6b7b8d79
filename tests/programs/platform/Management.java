package platform;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryUsage;
import java.lang.management.RuntimeMXBean;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.ReentrantLock;

public class Management {
  static final ThreadMXBean threads = ManagementFactory.getThreadMXBean();

  static long collections() {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
        .mapToLong(GarbageCollectorMXBean::getCollectionCount).sum();
  }

  static Thread start(String name, Runnable body) {
    Thread thread = new Thread(body, name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  static void meet(CountDownLatch latch) {
    latch.countDown();
    while (latch.getCount() > 0) Thread.yield();
  }

  static void deadlock() throws InterruptedException {
    Object monitor = new StringBuilder();
    ReentrantLock lock = new ReentrantLock();
    CountDownLatch both = new CountDownLatch(2);
    print(threads.findDeadlockedThreads());
    Thread first = start("first", () -> { synchronized (monitor) { meet(both); lock.lock(); } });
    Thread second = start("second", () -> { lock.lock(); meet(both); synchronized (monitor) { lock.unlock(); } });
    while (threads.findDeadlockedThreads() == null) Thread.sleep(1);
    print(threads.findDeadlockedThreads().length, threads.findMonitorDeadlockedThreads());
    for (ThreadInfo info : threads.getThreadInfo(new long[] {first.getId(), second.getId()}, true, true)) {
      print(info.getThreadName(), info.getThreadState(), info.isDaemon(), info.getLockOwnerName(),
          info.getLockInfo().getClassName(), info.getBlockedCount() + info.getWaitedCount() > 0,
          info.getStackTrace()[0].getMethodName(), info.getLockedSynchronizers().length,
          Arrays.stream(info.getLockedMonitors()).map(held -> held.getClassName()).toList());
    }
    print(threads.getThreadInfo(first.getId(), 1).getStackTrace().length, threads.getThreadInfo(1L << 40));
    print(threads.getThreadCpuTime(first.getId()) > 0, threads.getThreadCpuTime(1L << 40));
    print(Arrays.stream(threads.dumpAllThreads(false, false)).map(ThreadInfo::getThreadName).toList()
        .containsAll(Arrays.asList("main", "first", "Finalizer")));
  }

  public static void main(String[] args) throws InterruptedException {
    RuntimeMXBean runtime = ManagementFactory.getRuntimeMXBean();
    print(runtime.getPid() == ProcessHandle.current().pid(), runtime.getSpecVersion());
    print(Math.abs(runtime.getStartTime() + runtime.getUptime() - System.currentTimeMillis()) < 60_000);
    print(ManagementFactory.getClassLoadingMXBean().getLoadedClassCount() > 300);
    print(ManagementFactory.getOperatingSystemMXBean().getAvailableProcessors() == Runtime.getRuntime().availableProcessors());

    long before = collections();
    ManagementFactory.getMemoryMXBean().gc();
    MemoryUsage heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage();
    print(collections() > before, heap.getUsed() > 0, heap.getMax() == Runtime.getRuntime().maxMemory());
    print(ManagementFactory.getMemoryMXBean().getNonHeapMemoryUsage().getUsed() > 0);
    print(ManagementFactory.getMemoryPoolMXBeans().stream().map(MemoryPoolMXBean::getType).distinct().sorted().toList());
    print(ManagementFactory.getMemoryPoolMXBeans().stream().allMatch(pool -> pool.getMemoryManagerNames().length > 0));

    print(threads.getCurrentThreadCpuTime() > 0, threads.getCurrentThreadUserTime() >= 0);
    print(threads.getThreadCount() > threads.getDaemonThreadCount(), threads.getAllThreadIds().length > 1);
    eval(() -> threads.getThreadInfo(0));
    deadlock();
  }
}
