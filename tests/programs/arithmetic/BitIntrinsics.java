package arithmetic;

import static probe.Probe.print;

public class BitIntrinsics {
  public static void main(String[] args) {
    for (long l : new long[] {0, 1, -1, 0x80, 0x80000000L, 0x0123456789abcdefL, Long.MIN_VALUE}) {
      int i = (int) l;
      print(Integer.bitCount(i), Integer.numberOfLeadingZeros(i), Integer.numberOfTrailingZeros(i),
          Integer.reverse(i), Integer.reverseBytes(i), Integer.highestOneBit(i),
          Integer.rotateLeft(i, 37), Integer.rotateRight(i, -3), Integer.signum(i), Math.abs(i));
      print(Long.bitCount(l), Long.numberOfLeadingZeros(l), Long.numberOfTrailingZeros(l),
          Long.reverse(l), Long.reverseBytes(l), Long.rotateLeft(l, 64), Long.rotateRight(l, 13),
          Math.abs(l));
      print(Short.reverseBytes((short) i), (int) Character.reverseBytes((char) i),
          Long.toUnsignedString(l), Long.divideUnsigned(l, 10), Long.remainderUnsigned(l, -2),
          Integer.compareUnsigned(i, 5), Math.multiplyHigh(l, 0x7654321076543210L));
    }
    print(Float.floatToIntBits(Float.intBitsToFloat(0x7fc00123)),
        Float.floatToRawIntBits(Float.intBitsToFloat(0x7fc00123)));
    print(Double.doubleToLongBits(Double.longBitsToDouble(-1)),
        Double.doubleToRawLongBits(Double.longBitsToDouble(-1)));
  }
}
