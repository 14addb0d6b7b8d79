// A handler inside an expression makes javac spill and reload the operand stack.
package control;

import static probe.Probe.eval;
import static probe.Probe.print;

public class SwitchExpressions {
  static String pair(long first, Object second) {
    return first + ":" + second;
  }

  static String parse(int radix, String text) {
    return pair(100 + switch (radix) {
      case 0 -> 0;
      default -> {
        try {
          yield Integer.parseInt(text, radix);
        } catch (NumberFormatException e) {
          yield 7;
        } finally {
          text = text.toUpperCase();
        }
      }
    }, text);
  }

  static boolean asCondition(int key) {
    return key > 0 && switch (key % 3) {
      case 0 -> true;
      case 1 -> key > 5;
      default -> throw new IllegalStateException("two");
    };
  }

  public static void main(String[] args) {
    print(parse(0, "x"), parse(16, "ff"), parse(10, "ff"));
    for (int key : new int[] {0, 3, 4, 7, 8}) eval(() -> asCondition(key));
  }
}
