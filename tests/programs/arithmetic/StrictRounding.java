// Java forbids fusing a multiplication with an addition, and reordering a sum.
package arithmetic;

import static probe.Probe.print;

public class StrictRounding {
  static double residue(double a, double b, double c) {
    return a * b + c;
  }

  static float sum(float[] values) {
    float total = 0;
    for (float value : values) total += value;
    return total;
  }

  static double dot(double[] a) {
    double total = 0;
    for (int i = 1; i < a.length; i++) total += a[i] * a[i - 1];
    return total;
  }

  public static void main(String[] args) {
    float[] floats = new float[1001];
    double[] doubles = new double[1001];
    for (int i = 0; i < floats.length; i++) {
      doubles[i] = (i % 3 - 1) * 1e7 + 1.0 / (i + 1);
      floats[i] = (float) doubles[i];
    }
    for (int round = 0; round < 100; round++) {
      double[] results = {residue(0.1, 10, -1), Math.fma(0.1, 10, -1), sum(floats), dot(doubles)};
      if (round % 33 == 0) print(results);
    }
  }
}
