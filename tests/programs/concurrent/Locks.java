package concurrent;

import static probe.Probe.exec;
import static probe.Probe.inThreads;
import static probe.Probe.print;

import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;

public class Locks {
  static int turn;
  static long left;
  static long right;

  public static void main(String[] args) throws Exception {
    ReentrantLock lock = new ReentrantLock(true);
    Condition changed = lock.newCondition();
    StringBuilder order = new StringBuilder();
    inThreads(3, thread -> {
      lock.lock();
      for (int i = 0; i < 10; i++) {
        while (turn % 3 != thread) changed.await();
        order.append(thread);
        turn++;
        changed.signalAll();
      }
      lock.unlock();
    });
    print(order);
    exec(lock::unlock);
    for (ReadWriteLock pair :
        List.of(new ReentrantReadWriteLock(), new StampedLock().asReadWriteLock())) {
      inThreads(4, thread -> {
        for (int i = 0; i < 1000; i++) {
          Lock held = i % 4 == thread ? pair.writeLock() : pair.readLock();
          held.lock();
          if (i % 4 == thread) right = -++left;
          if (left + right != 0) print("inconsistent");
          held.unlock();
        }
      });
      print(left, right);
    }
  }
}
