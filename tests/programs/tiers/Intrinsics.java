// The library methods that the runtime or the compiler replaces, at their edges.
package tiers;

import static probe.Probe.mix;
import static probe.Probe.print;

import java.nio.charset.Charset;
import java.util.Arrays;

public class Intrinsics {
  static final double[] DOUBLES = {0.0, -0.0, 1, -1, 0.5, -0.5, 2, 2.5, -3.5, 1e300, Double.MIN_VALUE,
      Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NaN};
  static final long[] LONGS = {0, 1, -1, 0x1234_5678_9abc_def0L, Integer.MIN_VALUE, Long.MIN_VALUE,
      Long.MAX_VALUE};

  static long fold(long sum, double... values) {
    for (double value : values) sum = mix(sum, Double.doubleToLongBits(value));
    return sum;
  }

  static long floating(double a, double b) {
    float x = (float) a;
    float y = (float) b;
    return fold(0, Math.min(a, b), Math.max(a, b), Math.min(x, y), Math.max(x, y), Math.abs(a),
        Math.abs(x), Math.floor(a), Math.ceil(a), Math.rint(a), Math.sqrt(a), Math.fma(a, b, -a),
        Math.fma(x, y, x), (float) Math.pow(a, b), (float) Math.sin(a), (float) Math.cos(a),
        (float) Math.tan(a), (float) Math.exp(a), (float) Math.log(a));
  }

  static long integral(long a, long b) {
    int x = (int) a;
    return Arrays.hashCode(new long[] {Math.abs(a), Math.abs(x), Math.min(a, b), Math.max(x, (int) b),
        Math.multiplyHigh(a, b), Long.bitCount(a), Integer.bitCount(x), Long.numberOfLeadingZeros(a),
        Integer.numberOfLeadingZeros(x), Long.numberOfTrailingZeros(a),
        Integer.numberOfTrailingZeros(x), Long.reverseBytes(a), Integer.reverseBytes(x)});
  }

  /** Compares and searches a text of that length with one that differs at the place. */
  static long texts(int length, int place, char filler, char odd) {
    char[] chars = new char[length];
    Arrays.fill(chars, filler);
    String plain = new String(chars);
    if (place < length) chars[place] = odd;
    String other = new String(chars);
    long sum = Arrays.hashCode(new int[] {plain.equals(other) ? 1 : 0, plain.compareTo(other),
        other.compareTo(plain + filler), other.indexOf(odd), other.indexOf(odd, place + 1),
        other.indexOf("" + filler + odd, place - 3), other.indexOf(plain, 1),
        Arrays.mismatch(plain.toCharArray(), chars), (other + "€").substring(0, length).hashCode(),
        new StringBuilder("€").append(other).toString().hashCode()});
    for (String name : new String[] {"UTF-8", "ISO-8859-1", "US-ASCII"}) {
      Charset charset = Charset.forName(name);
      byte[] bytes = other.getBytes(charset);
      sum = mix(sum, new String(bytes, charset).hashCode() + Arrays.mismatch(bytes, plain.getBytes(charset)));
      sum = mix(sum, charset.encode(java.nio.CharBuffer.wrap(chars)).hashCode());
    }
    return sum;
  }

  static String copy(int[] from, int start, int[] to, int count) {
    try {
      System.arraycopy(from, start, to, 1, count);
      return Arrays.toString(to);
    } catch (RuntimeException failure) {
      return failure.getClass().getName();
    }
  }

  public static void main(String[] args) {
    for (double a : DOUBLES) print(Arrays.stream(DOUBLES).mapToLong(b -> floating(a, b)).sum());
    for (long a : LONGS) print(Arrays.stream(LONGS).map(b -> integral(a, b)).sum());
    for (int length : new int[] {0, 1, 7, 8, 9, 16, 31, 33, 257, 1030}) {
      long sum = 0;
      for (int place : new int[] {0, 7, 8, 15, 16, 32, 256, 1029}) {
        sum = mix(mix(sum, texts(length, place, 'a', 'b')), texts(length, place, 'a', 'é'));
        sum = mix(mix(sum, texts(length, place, 'a', 'š')), texts(length, place, 'š', 'ɡ'));
      }
      print(sum);
    }
    int[] numbers = {1, 2, 3, 4};
    for (int i = 0; i < 50; i++) copy(numbers, i % 2, new int[4], 3);
    print(copy(numbers, 0, numbers, 3));
    for (int start : new int[] {-1, 2, Integer.MAX_VALUE}) print(copy(numbers, start, numbers, 3));
    print(copy(numbers, 0, numbers, -1) + copy(null, 0, numbers, 0) + copy(numbers, 0, null, 0));
  }
}
