package arithmetic;

import static probe.Probe.print;

public class LongOperations {
  static final long[] EDGES = {0, 1, -1, -7, 63, 64, 65, 0xffffffffL, 1L << 32, Integer.MIN_VALUE,
      Long.MAX_VALUE, Long.MIN_VALUE};

  public static void main(String[] args) {
    for (long a : EDGES) {
      for (long b : EDGES) {
        print(a, b, a + b, a - b, a * b, a & b, a | b, a ^ b, a << b, a >> b, a >>> b, -a, ~a);
        if (b != 0) print(a / b, a % b, (int) a << b);
      }
    }
  }
}
