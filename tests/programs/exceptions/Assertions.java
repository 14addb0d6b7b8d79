// options: -ea -da:exceptions.Assertions$Off
package exceptions;

import static probe.Probe.exec;
import static probe.Probe.print;

public class Assertions {
  static class Off {
    static void check() {
      assert false : "off";
    }
  }

  public static void main(String[] args) {
    exec(() -> { assert args.length > 0 : args.length; });
    exec(() -> { assert args.length > 0; });
    exec(Off::check);
    print(Assertions.class.desiredAssertionStatus(), String.class.desiredAssertionStatus());
  }
}
