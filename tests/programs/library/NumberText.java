package library;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.util.Random;

public class NumberText {
  public static void main(String[] args) {
    for (String text : new String[] {"0", "-0", "+17", "2147483648", "1e23", "4.9e-324",
             "2.2250738585072012e-308", "0x1.8p1", "NaN", " 1", "\u0663"}) {
      eval(() -> Integer.parseInt(text));
      eval(() -> Double.parseDouble(text) + " " + Float.parseFloat(text));
    }
    Random random = new Random(5);
    for (int i = 0; i < 20; i++) {
      long bits = random.nextLong();
      double real = Double.longBitsToDouble(bits);
      print(real, Float.intBitsToFloat((int) bits), Double.toHexString(real),
          Long.toString(bits, 36), Integer.toBinaryString((int) bits),
          Double.parseDouble(Double.toString(real)) == real);
    }
  }
}
