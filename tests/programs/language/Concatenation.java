package language;

import static probe.Probe.eval;
import static probe.Probe.print;

public class Concatenation {
  record Shown(String text) {
    @Override
    public String toString() {
      return text;
    }
  }

  static String all(
      boolean z, byte b, char c, short s, int i, long l, float f, double d, Object o) {
    return "" + z + b + c + s + "|" + i + l + '|' + f + d + o;
  }

  public static void main(String[] args) {
    print(all(
        true, (byte) -128, 'x', (short) -1, Integer.MIN_VALUE, Long.MIN_VALUE, 1e10f, 1e-5, null));
    print(all(false, (byte) 0, '\u20ac', (short) 9, 1000000000, Long.MAX_VALUE, Float.NaN, -0d,
        new Shown(null)));
    print(all(false, (byte) 1, '\u00ff', (short) 1, 0, 0, 0, 100, new Shown("\ud83d\ude00")));
    String empty = "";
    String text = "text";
    String none = null;
    print(none + none, (text + empty) == text, (empty + empty).isEmpty(), 1 + 2 + text + 1 + 2,
        'a' + 1 + text);
    // The recipe marks its arguments and constants with these two characters.
    print(("\1" + text + "\2" + args.length + "\u0100").chars().toArray());
    print((text + '\u00e9').equals("text\u00e9"), ("\u20ac".substring(1) + text).equals("text"));
    Object accumulated = 1;
    accumulated += text;
    text += 1.0f;
    text += null;
    print(accumulated, text);
    Object failing = new Object() {
      @Override
      public String toString() {
        throw new IllegalStateException("no text");
      }
    };
    eval(() -> empty + failing);
  }
}
