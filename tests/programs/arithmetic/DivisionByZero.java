package arithmetic;

import static probe.Probe.eval;
import static probe.Probe.exec;
import static probe.Probe.print;

public class DivisionByZero {
  static int zero;
  static int progress;

  @SuppressWarnings("divzero")
  public static void main(String[] args) {
    eval(() -> 1 / zero);
    eval(() -> 1 % zero);
    eval(() -> 1L / zero);
    eval(() -> 1L % zero);
    eval(() -> zero / 0);
    eval(() -> zero % 0);
    eval(() -> zero / zero);
    eval(() -> 1.0 / zero);
    eval(() -> 1f % zero);
    eval(() -> Math.floorMod(5, zero));
    eval(() -> Integer.divideUnsigned(5, zero));
    // A quotient that nothing reads must still throw, and after the stores before it.
    exec(() -> {
      for (int i = 100;; i--) {
        progress++;
        int unused = 7 / i;
      }
    });
    print(progress);
  }
}
