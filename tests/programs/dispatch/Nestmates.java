package dispatch;

import static probe.Probe.print;

public class Nestmates {
  private static int counter;
  private long secret = 40;

  private Nestmates() {}

  private String own() {
    return "outer";
  }

  private class Inner {
    private Inner() {
      counter++;
    }

    private long peek() {
      return ++secret;
    }

    class Innermost {
      String all() {
        return own() + peek() + counter;
      }
    }
  }

  static class Child extends Nestmates {
    String own() {
      return "child of " + super.own();
    }
  }

  interface Face {
    private String hidden() {
      return "hidden";
    }

    private static String alsoHidden() {
      return "also";
    }
  }

  public static void main(String[] args) {
    Nestmates outer = new Child();
    Inner inner = outer.new Inner();
    Face face = new Face() {};
    print(inner.peek(), inner.new Innermost().all(), outer.own(), ((Child) outer).own());
    print(face.hidden(), Face.alsoHidden(), Inner.Innermost.class.getNestHost());
  }
}
