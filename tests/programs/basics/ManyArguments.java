package basics;

public class ManyArguments {
  static double spread(byte a, long b, float c, double d, char e, Object f, short g, long h,
      double i, int j, float k, boolean l, double m, long n, float o, double p, double q, double r,
      int s, String t) {
    return a + 2 * b + 3 * c + 5 * d + 7 * e + f.hashCode() + 11 * g + 13 * h + 17 * i + 19 * j
        + 23 * k + (l ? 29 : 0) + 31 * m + 37 * n + 41 * o + 43 * p + 47 * q + 53 * r + 59 * s
        + t.length();
  }

  long five(int a, long b, int c) {
    return a * 100 + b * 10 + c;
  }

  long six(long a, long b, int c) {
    return a * 100 + b * 10 + c;
  }

  static byte narrowByte(int x) {
    return (byte) x;
  }

  static char narrowChar(int x) {
    return (char) x;
  }

  static int count(Object... values) {
    return values == null ? -1 : values.length;
  }

  public static void main(String[] args) {
    for (int i = 0; i < 40; i += 13) {
      System.out.println(spread((byte) -i, 1L << i, 0.5f, 0.25, '\uffff', "f", (short) -7, -8, 9, i,
          11, i > 20, 13, 14, 15, 16, 17, 18, 19, "twenty"));
    }
    System.out.println(new ManyArguments().five(1, 2, 3));
    System.out.println(new ManyArguments().six(4, 5, 6));
    System.out.println(narrowByte(200) + narrowChar(-2));
    System.out.println(count() + count(1, 2L, 3.0) * 10 + count((Object[]) null) * 100);
  }
}
