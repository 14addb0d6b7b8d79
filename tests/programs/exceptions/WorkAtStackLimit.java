// gc-stress: 5000
// Each frame on the way out of an overflow tries work that needs the runtime, until one succeeds.
package exceptions;

import static probe.Probe.print;

import java.util.function.IntSupplier;

public class WorkAtStackLimit {
  static int descend(IntSupplier work) {
    try {
      return descend(work);
    } catch (StackOverflowError e) {
      return work.getAsInt();
    }
  }

  static int throwAndCatch() {
    try {
      return 1 / Integer.parseInt("0");
    } catch (ArithmeticException e) {
      return e.getMessage().length();
    }
  }

  static int collect() {
    System.gc();
    return new int[100_000].length;
  }

  public static void main(String[] args) {
    // An overflow inside a static initialiser would spoil its class for good.
    print(throwAndCatch(), collect());
    print(descend(WorkAtStackLimit::throwAndCatch), descend(WorkAtStackLimit::collect));
    print(descend(() -> "text".repeat(3).intern().length()));
  }
}
