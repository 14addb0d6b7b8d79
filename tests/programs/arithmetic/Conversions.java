package arithmetic;

import static probe.Probe.print;

public class Conversions {
  public static void main(String[] args) {
    double[] reals = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, -0d, 0.999,
        -1.5, 255.9, 65536.5, 2147483647.5, 0x1p31, -2147483648.9, -2147483649d, 0x1p63, -0x1p63,
        0x1.fffffffffffffp62, 1e-50, 1e50, 1.0000000596046448};
    for (double d : reals) {
      float f = (float) d;
      print(
          (int) d, (long) d, (byte) d, (short) d, (int) (char) d, f, (int) f, (long) f, (double) f);
    }
    long[] integers = {0, -1, 128, 32768, 16777217, Integer.MIN_VALUE, 0xffffffffL, (1L << 53) + 1,
        (1L << 60) + (1L << 36) + 1, Long.MAX_VALUE, Long.MIN_VALUE};
    for (long l : integers) {
      int i = (int) l;
      print(i, (float) l, (double) l, (long) i, (float) i, (double) i, (byte) i, (short) i,
          (int) (char) i);
    }
  }
}
