package library;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.util.Locale;

public class Strings {
  public static void main(String[] args) {
    for (String s : new String[] {
             "", " Hello, World ", "stra\u00dfe \u00ff", "\u0130\u03a3 \u20ac\ud83d\ude00 l"}) {
      print(s.length(), s.hashCode(), s.toUpperCase(Locale.ROOT), s.toLowerCase(Locale.ROOT),
          s.strip(), s.indexOf('l'), s.lastIndexOf(" "), s.indexOf(0x1f600), s.codePoints().sum(),
          s.replace("l", "\u0142"), s.split(" "), new StringBuilder(s).reverse(), s.compareTo("s"),
          s.compareToIgnoreCase("STRA"), s.isBlank());
      eval(() -> s.charAt(s.length()));
      eval(() -> s.substring(2, 1));
    }
    StringBuilder builder = new StringBuilder("latin");
    builder.insert(2, '\u20ac').append(1.5f).append(new char[] {'x'}).deleteCharAt(2).setLength(8);
    print(builder, builder.toString().equals("latin1.5"), "latin1.5".contentEquals(builder));
    print("a\r\nb\n".lines().toList(), "a\\tb".translateEscapes(),
        String.join("-", "x", "y").indent(2));
  }
}
