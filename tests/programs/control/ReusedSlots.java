// One local slot holds values of every kind in turn, and wide ones overlap their neighbours.
package control;

import static probe.Probe.mix;
import static probe.Probe.print;

public class ReusedSlots {
  static long run(int turns) {
    long sum = 0;
    for (int i = 0; i < turns; i++) {
      if (i % 4 == 0) {
        int small = i;
        long wide = small * 0x100000001L;
        sum = mix(sum, wide);
      } else if (i % 4 == 1) {
        double real = i / 3.0;
        Object text = String.valueOf(i);
        sum = mix(sum, Double.doubleToLongBits(real) + text.hashCode());
      } else if (i % 4 == 2) {
        Object nothing = null;
        float zero = 0;
        int[] array = i > 10 ? new int[i] : null;
        sum = mix(sum, (array == nothing ? -1 : array.length) + Float.floatToIntBits(zero));
      } else {
        float real = i;
        double wide = real * real;
        sum = mix(sum, (long) wide);
      }
    }
    return sum;
  }

  public static void main(String[] args) {
    print(run(3), run(12), run(500));
  }
}
