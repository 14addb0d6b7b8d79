package concurrent;

import static probe.Probe.eval;
import static probe.Probe.inThreads;
import static probe.Probe.print;

import java.math.BigInteger;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.concurrent.atomic.LongAdder;

public class Atomics {
  volatile int field;
  volatile String text = "";

  public static void main(String[] args) throws Exception {
    AtomicInteger ints = new AtomicInteger();
    AtomicLong longs = new AtomicLong(Integer.MAX_VALUE);
    AtomicLongArray array = new AtomicLongArray(3);
    AtomicReference<BigInteger> big = new AtomicReference<>(BigInteger.ZERO);
    LongAdder adder = new LongAdder();
    DoubleAccumulator largest = new DoubleAccumulator(Math::max, 0);
    Atomics holder = new Atomics();
    var updater = AtomicIntegerFieldUpdater.newUpdater(Atomics.class, "field");
    inThreads(4, thread -> {
      for (int i = 0; i < 2000; i++) {
        ints.incrementAndGet();
        longs.accumulateAndGet(i, Long::sum);
        array.addAndGet(i % 3, thread);
        big.updateAndGet(BigInteger.TWO::add);
        adder.add(i);
        largest.accumulate(i * 0.5 + thread);
        updater.getAndDecrement(holder);
      }
    });
    print(ints, longs, array, big, adder, largest, holder.field);
    AtomicBoolean flag = new AtomicBoolean();
    print(flag.compareAndSet(true, false), flag.getAndSet(true), ints.compareAndExchange(1, 2));
    print(AtomicReferenceFieldUpdater.newUpdater(Atomics.class, String.class, "text")
              .compareAndSet(holder, "", "new"),
        holder.text);
    eval(() -> array.get(3));
    eval(() -> new AtomicReferenceArray<>(1).getAndSet(-1, "x"));
  }
}
