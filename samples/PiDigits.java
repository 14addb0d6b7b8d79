import java.math.BigInteger;

/** Prints digits of pi, from Machin's formula 16 atan(1/5) - 4 atan(1/239). Usage: PiDigits [N] */
public class PiDigits {
  // Each term of a series is rounded, so a few more digits are carried than are printed.
  private static final int GUARD_DIGITS = 12;
  private static final int DIGITS_A_LINE = 50;

  /** The arc tangent of 1/x, scaled by {@code one}. */
  static BigInteger arcCotangent(int x, BigInteger one) {
    BigInteger minusSquare = BigInteger.valueOf(-x * x);
    BigInteger power = one.divide(BigInteger.valueOf(x));
    BigInteger sum = BigInteger.ZERO;
    for (long divisor = 1; power.signum() != 0; divisor += 2) {
      sum = sum.add(power.divide(BigInteger.valueOf(divisor)));
      power = power.divide(minusSquare);
    }
    return sum;
  }

  public static void main(String[] args) {
    int count = args.length > 0 ? Integer.parseInt(args[0]) : 500;
    BigInteger one = BigInteger.TEN.pow(count + GUARD_DIGITS);
    BigInteger pi = arcCotangent(5, one).shiftLeft(4).subtract(arcCotangent(239, one).shiftLeft(2));
    String digits = pi.toString();
    System.out.println(digits.charAt(0) + ".");
    for (int start = 1; start <= count; start += DIGITS_A_LINE) {
      System.out.println(digits.substring(start, Math.min(start + DIGITS_A_LINE, count + 1)));
    }
  }
}
