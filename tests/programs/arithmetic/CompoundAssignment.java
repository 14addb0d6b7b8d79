package arithmetic;

import static probe.Probe.print;

public class CompoundAssignment {
  static long wide = 5;
  short narrow = -1;

  public static void main(String[] args) {
    byte b = (byte) (args.length + 100);
    print(b += 100, b >>>= 1, b *= 3.7, b++, --b, b <<= 9L);
    char c = 'a';
    print(c += 1.9, (int) (c -= 200), (int) (c >>= 4), (int) (c /= -1));
    int i = 7;
    print(i *= 1e10, i += 1L, i %= 2.5, i -= Float.NaN);
    CompoundAssignment o = new CompoundAssignment();
    print(o.narrow >>>= 10, o.narrow--, o.narrow ^= 0x18000, wide++ + ++wide, wide <<= 62);
    long[] longs = {1, 2};
    double[] doubles = {0.5};
    print(longs[0]++, longs[1] += longs[0]--, doubles[0] *= doubles[0]++, longs, doubles);
    Integer boxed = 127;
    Character letter = 'y';
    print(boxed++, boxed += 2, ++letter, letter--);
  }
}
