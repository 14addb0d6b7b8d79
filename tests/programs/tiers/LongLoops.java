// Each loop runs once, so only on-stack replacement can compile it. Values of all kinds are live.
package tiers;

import static probe.Probe.mix;
import static probe.Probe.print;

import java.util.Arrays;

public class LongLoops {
  static final int TURNS = 1_500_000;

  static synchronized String mixedLocals(long seed, double scale) {
    int[] counts = new int[4];
    float real = 0;
    byte small = 0;
    String untouched = "kept" + seed;
    Object nothing = null;
    for (int i = 0; i < TURNS; i++) {
      seed = seed * 6364136223846793005L + i;
      counts[(int) (seed >>> 62)]++;
      real += 0.25f;
      small += 3;
      scale = scale * 0.5 + 1;
    }
    return Arrays.toString(counts) + real + " " + small + " " + scale + untouched + nothing;
  }

  static long nested() {
    long sum = 0;
    for (int i = 0; i < 3; i++) {
      int limit = TURNS / 3 + i;
      for (int j = 0; j < limit; j++) sum += i ^ j;
      sum = mix(sum, limit);
    }
    return sum;
  }

  static int leftByException(Object lock) {
    int i = TURNS;
    int sum = 0;
    try {
      synchronized (lock) {
        while (true) sum += TURNS / i--;
      }
    } catch (ArithmeticException e) {
      return sum + i;
    }
  }

  public static void main(String[] args) {
    print(mixedLocals(1, 9), nested(), leftByException(args));
    print(Thread.holdsLock(args), Thread.holdsLock(LongLoops.class));
  }
}
