// Math may differ from StrictMath in the last bit, so its results are narrowed to float.
package arithmetic;

import static probe.Probe.print;

public class MathFunctions {
  public static void main(String[] args) {
    for (double x : new double[] {0, -0d, 0.5, -0.5, 1, -1, 2.5, 0.49999999999999994, 100, 1e22,
             Double.NEGATIVE_INFINITY, Double.NaN}) {
      print(Math.sqrt(x), Math.floor(x), Math.ceil(x), Math.rint(x), Math.round(x),
          Math.copySign(2, x), Math.ulp(x), Math.signum(x));
      print(StrictMath.sin(x), StrictMath.log(x), StrictMath.exp(x), StrictMath.pow(x, 1.5),
          StrictMath.atan2(x, -1), StrictMath.cbrt(x), StrictMath.tanh(x),
          StrictMath.IEEEremainder(x, 2));
      print((float) Math.sin(x), (float) Math.cos(x), (float) Math.tan(x), (float) Math.log(x),
          (float) Math.log10(x), (float) Math.exp(x));
      // C's pow gives 1 where Java gives NaN.
      print((float) Math.pow(1, x), (float) Math.pow(-1, x), (float) Math.pow(x, 0.5),
          Math.pow(x, 0), (float) Math.pow(x, 2));
    }
  }
}
