package basics;

public class Constants {
  public static void main(String[] args) {
    int[] ints = {-9, -8, -1, 7, 8, 127, 128, -129, 32767, 32768, -32768, -32769, 0x10000,
        0x7fff0000, 0x80000000, 0xffff0000, 0x12345678};
    long[] longs = {0, 1, -1, 32767, -32769, 0x7fffffffL, 0x80000000L, 0xffffffffL, -0x80000001L,
        1L << 48, -1L << 48, 1L << 47, Long.MIN_VALUE, 0x123456789abcdefL};
    float[] floats = {0f, -0f, 1f, 2f, 0.1f, Float.MIN_VALUE, Float.NaN, Float.NEGATIVE_INFINITY};
    double[] doubles = {0d, -0d, 1d, 2d, 0.1, Double.MIN_VALUE, Double.NaN, Double.MAX_VALUE};
    for (int value : ints) System.out.println(value);
    for (long value : longs) System.out.println(value);
    for (float value : floats) System.out.println(Float.floatToRawIntBits(value));
    for (double value : doubles) System.out.println(Double.doubleToRawLongBits(value));
    for (char c : "a\0\u007f\u0080\u00ff\u0100\u07ff\u0800\ud83d\ude00\ud800\uffff".toCharArray())
      System.out.println((int) c);
    System.out.println(int[][].class.getName());
    System.out.println(Constants[].class.getName());
    System.out.println(void.class.getName());
  }
}
