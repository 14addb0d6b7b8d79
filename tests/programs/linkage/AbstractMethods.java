package linkage;

import static probe.Probe.eval;
import static probe.Probe.print;

public class AbstractMethods {
  static class Heir extends Parent {
    String viaSuper() {
      return super.method();
    }
  }

  static class Implementer implements Face {}

  static class Both implements First, Second {}

  public static void main(String[] args) {
    Parent parent = new Heir();
    Face face = new Implementer();
    Face former = new Former();
    Face narrowed = new Narrowed();
    First both = new Both();
    for (int i = 0; i < 2; i++) {
      eval(() -> parent.method());
      eval(() -> new Heir().viaSuper());
      eval(() -> face.call(1));
      eval(() -> new Implementer().call(1));
      eval(() -> former.call(1));
      eval(() -> narrowed.call(1));
      eval(() -> new Both().shared());
    }
    // HotSpot reports a conflict that is met through an interface with a subclass of the error.
    try {
      print(both.shared());
    } catch (IncompatibleClassChangeError e) {
      print("conflict");
    }
  }
}

class Parent {
  String method() {
    return "old";
  }
}

interface Face {
  default String call(int x) {
    return "old";
  }
}

class Former implements Face {}

class NarrowedBase {}

class Narrowed extends NarrowedBase implements Face {}

interface First {
  default String shared() {
    return "first";
  }
}
interface Second {}
