// gc-stress: 5000
package tiers;

import static probe.Probe.print;

public class HotExceptions {
  static final class Signal extends Exception {
    private static final long serialVersionUID = 1;

    Signal() {
      super(null, null, false, false);
    }
  }

  static int cleanups;

  static int dive(int depth, int kind, Object value) throws Signal {
    try {
      if (depth > 0) return dive(depth - 1, kind, value) + 1;
      if (kind == 0) throw new Signal();
      return kind == 1 ? ((String) value).length() : 10 / (kind - 2);
    } finally {
      cleanups++;
    }
  }

  public static void main(String[] args) {
    int[] counts = new int[5];
    Object[] values = {null, "text", 1};
    for (int i = 0; i < 20_000; i++) {
      try {
        counts[0] += dive(i % 5, i % 4, values[i % 3]);
      } catch (Signal e) {
        counts[1]++;
      } catch (NullPointerException e) {
        counts[2]++;
      } catch (ClassCastException e) {
        counts[3]++;
      } catch (ArithmeticException e) {
        counts[4]++;
      }
    }
    print(counts, cleanups);
  }
}
