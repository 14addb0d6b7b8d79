// DEX has separate opcodes for 8-bit and 16-bit literals, and compilers turn divisions by
// constants into multiplications.
package arithmetic;

import static probe.Probe.print;

public class LiteralOperands {
  static void ints(int x) {
    print(x + 127, x + 128, x - 128, x - -128, x - -32768, x + 32768, 5 - x, 300 - x, 70000 - x);
    print(x * -1, x * 129, x & -2, x & 0xff, x | -129, x ^ 32767, x ^ -1, 1 << x, -1 >>> x);
    print(x / -1, x % -1, x / 1, x / 2, x % 2, x / 7, x % 7, x / -8, x % -8, x / 1000, x % 1000);
    print(x / Integer.MIN_VALUE, x % Integer.MIN_VALUE, x << 32, x << -1, x >> 33, x >>> 200);
  }

  static void longs(long x) {
    print(x / -1, x % -1, x / 2, x % 4, x / 10, x % 1000000007, x / Long.MIN_VALUE, 3 - x);
    print(x << 64, x << -1, x >> 65, x >>> 32, x & 0xffffffffL, x * 0x100000001L);
  }

  public static void main(String[] args) {
    for (int x : new int[] {0, 1, -1, 15, -15, 99999, Integer.MAX_VALUE, Integer.MIN_VALUE}) {
      ints(x);
      longs(x);
      longs((long) x << 32);
    }
  }
}
