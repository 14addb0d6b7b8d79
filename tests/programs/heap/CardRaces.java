// options: -Xmx24m
// gc-stress: 3000
// Threads store young objects into neighbouring slots of old ones, while their garbage collects.
package heap;

import static probe.Probe.inThreads;
import static probe.Probe.print;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;

public class CardRaces {
  static final int THREADS = 4;
  static final int SLOTS = 2048;
  static volatile Object garbage;

  static class Cell {
    long[] value;
  }

  static long[] stamp(int slot, int round) {
    long[] stamp = new long[1 + slot % 9];
    Arrays.fill(stamp, slot * 1000L + round);
    return stamp;
  }

  public static void main(String[] args) throws Exception {
    long[][] stored = new long[SLOTS][];
    long[][] copied = new long[SLOTS][];
    AtomicReferenceArray<long[]> swapped = new AtomicReferenceArray<>(SLOTS);
    Cell[] cells = new Cell[SLOTS];
    Arrays.setAll(cells, i -> new Cell());
    System.gc();
    int[] intact = new int[THREADS];
    inThreads(THREADS, thread -> {
      for (int round = 0; round < 16; round++) {
        for (int slot = thread; slot < SLOTS; slot += THREADS) {
          stored[slot] = stamp(slot, round);
          cells[slot].value = stamp(slot, round);
          swapped.getAndSet(slot, stamp(slot, round));
          System.arraycopy(new long[][] {stamp(slot, round)}, 0, copied, slot, 1);
          garbage = new byte[slot % 128 < THREADS ? 100_000 : slot];
        }
        if (round == thread * 4) System.gc();
        for (int slot = thread; slot < SLOTS; slot += THREADS) {
          long[][] found = {stored[slot], cells[slot].value, swapped.get(slot), copied[slot]};
          long[] wanted = stamp(slot, round);
          for (long[] each : found) intact[thread] += Arrays.equals(each, wanted) ? 1 : 0;
        }
      }
    });
    print(intact);
  }
}
