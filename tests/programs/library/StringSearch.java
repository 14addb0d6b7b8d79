// Every position in Latin-1 and UTF-16 strings on both sides of each vector width.
// gc-stress: 2000
package library;

import static probe.Probe.mix;
import static probe.Probe.print;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

public class StringSearch {
  public static void main(String[] args) {
    for (char filler : new char[] {'a', '\u00e9', '\u6161'}) {
      for (char odd : new char[] {'b', '\u00ff', '\u0161'}) {
        long sum = 0;
        for (int length = 1; length < 70; length += 1 + length / 20) {
          String plain = String.valueOf(filler).repeat(length);
          for (int at = 0; at < length; at++) {
            char[] chars = plain.toCharArray();
            chars[at] = odd;
            String s = new String(chars);
            sum = mix(sum, s.compareTo(plain) * 1000 + plain.compareTo(s.substring(0, at)));
            sum = mix(sum, s.indexOf(odd) + 100 * s.indexOf(filler, at) + s.indexOf(odd + 256));
            sum = mix(sum, s.indexOf("" + filler + odd + filler) + 100 * s.indexOf("a", at));
            sum = mix(sum,
                s.hashCode() + (s.equals(plain) ? 1 : 0) + (s.equals(new String(chars)) ? 2 : 0));
            sum = mix(sum,
                Arrays.hashCode(s.getBytes(StandardCharsets.UTF_8))
                    + Arrays.hashCode(s.getBytes(StandardCharsets.ISO_8859_1)));
          }
        }
        print(sum);
      }
    }
  }
}
