// Paths that a profile never saw, with classes, strings and call sites that are not resolved yet.
package tiers;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.util.function.Supplier;

public class ColdPaths {
  static class Unseen {
    static long counter = 5;
    static {
      print("initialised");
    }
    final double weight = counter++;
  }

  static Object hot(int i, Object value, long wide) {
    if (i >= 0) return value instanceof Integer boxed && boxed > wide ? value : null;
    Supplier<Object> late = () -> "never seen " + wide + value;
    return switch (i) {
      case -1 -> new Unseen().weight + Unseen.counter;
      case -2 -> late.get();
      case -3 -> new Unseen[2][1];
      default -> (Unseen) value;
    };
  }

  public static void main(String[] args) {
    int hits = 0;
    for (int i = 0; i < 300_000; i++) hits += hot(i, i & 63, 31) == null ? 0 : 1;
    print(hits, hot(0, "text", 0), hot(0, null, 0));
    for (int i : new int[] {-1, -2, -3, -4, -1}) eval(() -> hot(i, "v", 1L << 40));
  }
}
