package library;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

public class BigDecimals {
  public static void main(String[] args) {
    BigDecimal third = BigDecimal.ONE.divide(BigDecimal.valueOf(3), MathContext.DECIMAL128);
    print(third, new BigDecimal(0.1), new BigDecimal("2").sqrt(new MathContext(50)),
        third.doubleValue());
    for (RoundingMode mode : RoundingMode.values())
      eval(() -> new BigDecimal("-2.345").setScale(2, mode));
    BigDecimal balance = new BigDecimal("1000.00");
    for (int i = 0; i < 360; i++)
      balance = balance.multiply(new BigDecimal("1.1041")).setScale(2, RoundingMode.HALF_EVEN);
    print(balance, new BigDecimal("1200e5").stripTrailingZeros().toEngineeringString(),
        new BigDecimal("1.0").equals(BigDecimal.ONE));
    eval(() -> BigDecimal.ONE.divide(BigDecimal.valueOf(7)));
  }
}
