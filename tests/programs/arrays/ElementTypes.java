package arrays;

import static probe.Probe.print;

public class ElementTypes {
  public static void main(String[] args) {
    boolean[] z = new boolean[3];
    byte[] b = new byte[3];
    char[] c = new char[3];
    short[] s = new short[3];
    int[] i = new int[3];
    long[] j = new long[3];
    float[] f = new float[3];
    double[] d = new double[3];
    String[] o = new String[3];
    int value = 0x1234f6f8 + args.length;
    z[1] = true;
    b[1] = (byte) value;
    c[1] = (char) value;
    s[1] = (short) value;
    i[1] = value;
    j[1] = -value * 1000L;
    f[1] = value;
    d[1] = value;
    o[1] = "o";
    print(z, b, s, i, j, f, d, o, b[1] + 0, c[0] + 0, c[1] + 0, s[1] + 0);
    print(z.clone(), b.clone(), j.clone(), o.clone(), o.clone().getClass(), d.clone() != d);
    print(new boolean[] {true, false, true}, new byte[] {-128, 0, 127, 1, 2},
        new short[] {-32768, 1, 32767}, new char[] {'a', 'b', 'c'},
        new long[] {1, Long.MIN_VALUE, 3, 4, 5, 6});
    for (Object array : new Object[] {z, b, c, s, i, j, f, d, o}) print(array.getClass().getName());
  }
}
