package arithmetic;

import static probe.Probe.eval;
import static probe.Probe.print;

public class ExactMath {
  public static void main(String[] args) {
    for (int x : new int[] {-7, 46341, Integer.MAX_VALUE, Integer.MIN_VALUE}) {
      long wide = (long) x << 32;
      eval(() -> Math.addExact(x, x));
      eval(() -> Math.subtractExact(0, x));
      eval(() -> Math.multiplyExact(x, x));
      eval(() -> Math.incrementExact(x));
      eval(() -> Math.addExact(wide, wide));
      eval(() -> Math.multiplyExact(wide, -1L));
      eval(() -> Math.negateExact(wide));
      eval(() -> Math.toIntExact(x + 1L));
      print(
          Math.floorDiv(x, -1), Math.floorDiv(x, 3), Math.floorMod(x, -3), Math.floorMod(wide, 7));
    }
  }
}
