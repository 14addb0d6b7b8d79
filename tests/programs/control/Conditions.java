package control;

import static probe.Probe.print;

public class Conditions {
  static int calls;

  static boolean test(int bits, int bit) {
    calls = calls * 4 + bit + 1;
    return (bits >> bit & 1) != 0;
  }

  public static void main(String[] args) {
    for (int bits = 0; bits < 8; bits++) {
      calls = 0;
      boolean lazy = test(bits, 0) && test(bits, 1) || !test(bits, 2);
      boolean eager = test(bits, 0) & test(bits, 1) ^ test(bits, 2);
      long nested = 10L * (test(bits, 0) ? test(bits, 1) ? 1 : 2 : test(bits, 2) ? 3 : 4);
      Object merged = lazy ? eager ? null : "text" : new int[] {bits};
      double real = lazy ? 0 : eager ? 1f : 2L;
      print(lazy, eager, nested, merged, real, calls, new StringBuilder(eager ? "a" : "b"));
    }
  }
}
