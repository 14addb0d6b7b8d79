package library;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.text.DecimalFormat;
import java.text.MessageFormat;
import java.time.LocalDateTime;
import java.util.Locale;

public class Formatting {
  public static void main(String[] args) {
    System.out.printf(
        "%d|%5d|%-5d|%05d|%,d|%+d|%(d|%x|%o%n", 1, 2, 3, 4, 1234567890123L, 6, -7, -8, 9);
    System.out.printf(
        "%f|%.0f|%10.3e|%g|%a|%,.2f|%f%n", 0.1, 2.5, 12345.678, 1e-7, 1.5, 1e9f, Double.NaN);
    System.out.printf(
        "%s|%S|%.2s|%c|%b|%h|%%|%2$s|%<8s%n", null, "up", "cut", 0x1f600, "x", "hash");
    System.out.printf("%tF %<tT %<tB %<ta%n", LocalDateTime.of(2020, 2, 29, 13, 5, 9));
    print(String.format(Locale.GERMANY, "%,.2f", 1234.5),
        new DecimalFormat("#,##0.00;(#)").format(-9876.545));
    print(MessageFormat.format(
        "{0} has {1,number,percent} and {2,choice,0#none|1<many}", "it", 0.25, 3));
    eval(() -> String.format("%d", "text"));
    eval(() -> String.format("%s %s", 1));
  }
}
