// Checks that a compiler makes once before a loop must still throw in the right iteration.
package tiers;

import static probe.Probe.print;

import java.util.Arrays;

public class HoistedChecks {
  interface Loop {
    void run(int[] array, int from, int to, int offset);
  }

  static final class Box {
    int[] values = {1, 2, 3};
  }

  static Object holder = new Box();
  static int steps;

  static final Loop[] LOOPS = {
    (a, from, to, k) -> { for (int i = from; i < to; i++) a[i + k] += i; },
    (a, from, to, k) -> { for (int i = from; i <= to; i++) a[i + k] += i; },
    (a, from, to, k) -> { for (int i = to - 1; i >= from; i--) a[i + k] += i; },
    (a, from, to, k) -> { for (int i = to; i > from; i -= 3) a[i + k] += i; },
    (a, from, to, k) -> { for (int i = from; i < to; i += 2) a[i + k] += a[i + k + 1] + 1; },
    (a, from, to, k) -> { for (int i = from; i != to; i++) a[i + k] += i; },
    (a, from, to, k) -> { for (int i = from; i < to; i++) a[i * k] += i; },
    (a, from, to, k) -> { for (int i = from; i < to; i++) a[k + 20 - i] += 100 / (k + 1); },
    (a, from, to, k) -> { for (int i = from; ++steps > 0 && i < to; i++) a[i + k]++; },
    (a, from, to, k) -> {
      int i = from;
      do a[i + k]++; while (++i < to);
    },
    (a, from, to, k) -> {
      Object held = holder;
      for (int i = from; i < to; i++) {
        if (a[i + k]++ > 0) return;
        a[0] += ((Box) held).values[1];
      }
    },
  };

  static final int MAX = Integer.MAX_VALUE;
  static final int[][] RANGES = {{0, 33, 0}, {-1, 8, 0}, {5, 5, 99}, {9, 3, 0}, {0, 8, -1}, {0, 8, 28},
      {MAX - 4, MAX, 6 - MAX}, {-MAX - 1, -MAX + 6, MAX}, {0, 9, 1 << 30}, {0, MAX, 0}};

  static String outcome(Loop loop, int[] array, int[] range) {
    steps = 0;
    String end = "returned";
    try {
      loop.run(array, range[0], range[1], range[2]);
    } catch (ArrayIndexOutOfBoundsException failure) {
      end = failure.getMessage();
    } catch (RuntimeException failure) {
      end = failure.getClass().getSimpleName();
    }
    return end + " " + steps + " " + Arrays.hashCode(array);
  }

  public static void main(String[] args) {
    for (Loop loop : LOOPS) {
      for (int i = 0; i < 100; i++) loop.run(new int[32], i % 3, 12 + i % 5, i % 2);
      for (int[] range : RANGES) print(outcome(loop, new int[32], range));
      print(outcome(loop, null, new int[] {3, 3, 0}) + outcome(loop, null, new int[] {3, 9, 0}));
    }
    for (Object other : new Object[] {null, -1L}) {
      holder = other;
      int[] ones = new int[32];
      Arrays.fill(ones, 1);
      print(outcome(LOOPS[10], ones, RANGES[0]) + outcome(LOOPS[10], new int[32], RANGES[0]));
    }
  }
}
