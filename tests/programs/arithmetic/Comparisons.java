package arithmetic;

import static probe.Probe.print;

public class Comparisons {
  static String bits(boolean... values) {
    StringBuilder text = new StringBuilder();
    for (boolean value : values) text.append(value ? '1' : '0');
    return text.toString();
  }

  public static void main(String[] args) {
    double[] reals = {Double.NaN, Double.NEGATIVE_INFINITY, -0d, 0d, 1};
    for (double a : reals) {
      for (double b : reals) {
        float x = (float) a, y = (float) b;
        print(bits(a < b, a <= b, a == b, a != b, a >= b, a > b, !(a < b), !(a >= b)),
            bits(x < y, x <= y, x == y, x != y, x >= y, x > y, !(x > y), !(x <= y)),
            Double.compare(a, b), Float.compare(x, y));
      }
    }
    long[] integers = {Long.MIN_VALUE, Integer.MIN_VALUE, -1, 0, Integer.MAX_VALUE, 1L << 32};
    for (long a : integers) {
      for (long b : integers) {
        int x = (int) a, y = (int) b;
        print(bits(a < b, a <= b, a == b, a != b, a >= b, a > b),
            bits(x < y, x <= y, x == y, x != y, x >= y, x > y),
            bits(x < 0, x <= 0, x == 0, 0 < x, 0 >= x, x + 1 > x, x - y < 0));
      }
    }
  }
}
