// String concatenation of every type, in both encodings, with odd toString methods.
package invoke;

public class Concatenation {
  record Odd(String text) {
    @Override
    public String toString() {
      System.out.println("toString of " + text);
      if ("bad".equals(text)) {
        throw new IllegalStateException();
      }
      return text;
    }
  }

  static String all(
      boolean z, byte b, char c, short s, int i, long j, float f, double d, Object o) {
    return z + "|" + b + "|" + c + "|" + s + "|" + i + "|" + j + "|" + f + "|" + d + "|" + o;
  }

  static void show(String text) {
    // Equality compares encodings, so a text that is wider than it need be would differ.
    boolean canonical = text.equals(new String(text.toCharArray()));
    System.out.println(text.chars().map(c -> c > 126 || c < 32 ? '?' : c).sum() + " " + canonical);
    System.out.println(text.length() + " " + text.hashCode());
  }

  public static void main(String[] args) {
    System.out.println(all(
        true, (byte) -128, 'x', (short) -32768, Integer.MIN_VALUE, Long.MIN_VALUE, -0f, 1e21, 7));
    System.out.println(
        all(false, (byte) 127, '0', (short) 9, 0, Long.MAX_VALUE, Float.NaN, 1e-5, null));
    for (char c : new char[] {0, 1, 2, 'ÿ', 'Ā', '\ud800', '\uffff'}) {
      show("<" + c + ">");
      show("é" + c + c + args.length);
      show("€" + c + "\u0001\u0002\0" + args.length);
    }
    String empty = "";
    String nothing = null;
    String word = "word";
    System.out.println((empty + word == word) + " " + (empty + empty == empty) + nothing + nothing);
    System.out.println(new Odd("first") + " " + new Odd(null) + " " + new Odd("last"));
    try {
      System.out.println(word + new Odd("bad") + new Odd("never"));
    } catch (IllegalStateException e) {
      System.out.println(e.getStackTrace()[1].getMethodName());
    }
    String grown = "";
    for (int i = 0; i < 600; i++) {
      grown += i == 300 ? "π" : i;
    }
    show(grown);
  }
}
