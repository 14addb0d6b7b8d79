package arithmetic;

import static probe.Probe.print;

public class IntOperations {
  static final int[] EDGES = {
      0, 1, -1, 2, -7, 31, 32, 33, 65536, 0x55555555, Integer.MAX_VALUE, Integer.MIN_VALUE};

  public static void main(String[] args) {
    for (int a : EDGES) {
      for (int b : EDGES) {
        print(a, b, a + b, a - b, a * b, a & b, a | b, a ^ b, a << b, a >> b, a >>> b, -a, ~a);
        if (b != 0) print(a / b, a % b);
      }
    }
  }
}
