// gc-stress: 1000
package library;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.math.BigInteger;
import java.util.Random;

public class BigIntegers {
  public static void main(String[] args) {
    BigInteger factorial = BigInteger.ONE;
    for (int i = 2; i <= 60; i++) factorial = factorial.multiply(BigInteger.valueOf(i));
    print(factorial, factorial.sqrt(), factorial.negate().shiftRight(70).toString(16),
        factorial.bitCount());
    Random random = new Random(11);
    // The sizes reach each multiplication and division algorithm.
    for (int bits : new int[] {31, 64, 700, 3000, 9000}) {
      BigInteger a = new BigInteger(bits, random);
      BigInteger b = new BigInteger(bits, random).setBit(0);
      BigInteger product = a.multiply(b);
      print(product.hashCode(), a.pow(2).hashCode(),
          product.add(BigInteger.TEN).divideAndRemainder(b)[1],
          a.modPow(BigInteger.valueOf(65537), b).hashCode(), new BigInteger(a.toString()).equals(a),
          a.shiftLeft(45).xor(b.not()).longValue());
    }
    print(BigInteger.TWO.pow(127).subtract(BigInteger.ONE).isProbablePrime(10),
        BigInteger.TEN.modInverse(BigInteger.valueOf(97)));
    eval(factorial::longValueExact);
  }
}
