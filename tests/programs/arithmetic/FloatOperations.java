package arithmetic;

import static probe.Probe.print;

public class FloatOperations {
  static final float[] EDGES = {0f, -0f, 1f, -2.5f, 0.1f, 16777216f, Float.MIN_VALUE,
      Float.MAX_VALUE, Float.NEGATIVE_INFINITY, Float.NaN};

  public static void main(String[] args) {
    for (float a : EDGES) {
      for (float b : EDGES)
        print(
            a, b, a + b, a - b, a * b, a / b, a % b, -a, a * b + a, Math.min(a, b), Math.max(a, b));
      print(a + 0f, 0f - a, a * 0f, a - a, a / 3f, Math.abs(a), Math.round(a), Math.signum(a));
    }
  }
}
