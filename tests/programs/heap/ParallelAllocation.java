// options: -Xmx48m
// gc-stress: 20000
package heap;

import static probe.Probe.inThreads;
import static probe.Probe.print;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

public class ParallelAllocation {
  record Tree(Tree left, Tree right, long[] payload) {
    static Tree grow(int depth) {
      return depth == 0 ? null : new Tree(grow(depth - 1), grow(depth - 1), new long[depth * 8]);
    }
    long weigh() {
      return payload.length + (left == null ? 0 : left.weigh() + right.weigh());
    }
  }

  public static void main(String[] args) throws Exception {
    AtomicReference<Tree> exchange = new AtomicReference<>(Tree.grow(9));
    AtomicLong total = new AtomicLong();
    inThreads(4, thread -> {
      for (int i = 0; i < 150; i++) total.addAndGet(exchange.getAndSet(Tree.grow(9)).weigh());
    });
    print(total);
  }
}
