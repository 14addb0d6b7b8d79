package arrays;

import static probe.Probe.eval;
import static probe.Probe.exec;
import static probe.Probe.print;

public class Bounds {
  static void fill(int[] array, int from, int to, int step) {
    for (int i = from; i <= to; i += step) array[i] += i;
  }

  public static void main(String[] args) {
    for (int index : new int[] {-1, 2, Integer.MAX_VALUE, Integer.MIN_VALUE, 1 << 29}) {
      eval(() -> (new byte[2])[index]);
      eval(() -> (new long[2])[index]);
      eval(() -> (new Object[0])[index]);
      eval(() -> (new double[2])[index] = 1);
      eval(() -> (new String[2])[index] = null);
    }
    // The stores before the faulty one have happened, whatever became of the loop.
    int[] array = new int[40];
    for (int i = 0; i < 100; i++) fill(array, 0, 39, 1);
    exec(() -> fill(array, 3, 40, 1));
    exec(() -> fill(array, -1, 5, 1));
    exec(() -> fill(array, 1, Integer.MAX_VALUE, Integer.MAX_VALUE));
    exec(() -> fill(null, 1, 0, 1));
    print(array);
  }
}
