package arithmetic;

import static probe.Probe.print;

public class DoubleOperations {
  static final double[] EDGES = {0d, -0d, 1d, -2.5, 0.1, 0x1p53, Double.MIN_VALUE, Double.MAX_VALUE,
      Double.POSITIVE_INFINITY, Double.NaN};

  public static void main(String[] args) {
    for (double a : EDGES) {
      for (double b : EDGES)
        print(a, b, a + b, a - b, a * b, a / b, a % b, -a, Math.min(a, b), Math.max(a, b));
      print(a + 0d, 0d - a, a * 0d, a - a, a / 3d, Math.abs(a), Math.round(a), Math.rint(a));
    }
  }
}
