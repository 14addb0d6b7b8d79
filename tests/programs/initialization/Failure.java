package initialization;

import static probe.Probe.eval;
import static probe.Probe.print;

public class Failure {
  static int fail(RuntimeException e) {
    throw e;
  }

  static class Broken {
    static int value = fail(new IllegalStateException("broken"));

    static int call() {
      return 1;
    }
  }

  static class Heir extends Broken {
    static {
      print("never");
    }
  }

  static class WithError {
    static int value;
    static {
      if (value == 0) throw new AssertionError("not wrapped");
    }
  }

  static class Escapes {
    static {
      escaped = new Escapes();
      fail(new ArithmeticException());
    }

    int instanceCall() {
      return 2;
    }

    static int staticCall() {
      return 3;
    }
  }

  static Escapes escaped;

  public static void main(String[] args) {
    for (int i = 0; i < 2; i++) {
      eval(() -> Broken.value);
      eval(() -> Broken.call());
      eval(() -> new Heir());
      eval(() -> WithError.value = 1);
      eval(() -> Escapes.staticCall());
      eval(() -> escaped.instanceCall());
    }
    eval(() -> Class.forName("initialization.Failure$Broken"));
    eval(() -> new Broken[1]);
  }
}
