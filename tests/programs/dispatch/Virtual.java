package dispatch;

import static probe.Probe.print;

public class Virtual {
  abstract static class A {
    String name = "A.name";

    A() {
      print("constructing", describe());
    }

    abstract String describe();

    String inherited() {
      return "A.inherited " + describe() + " " + secret();
    }

    private String secret() {
      return "A.secret";
    }

    static String hidden() {
      return "A.hidden";
    }
  }

  static class B extends A {
    String name = "B.name";

    @Override
    String describe() {
      return "B " + name;
    }

    String secret() {
      return "B.secret";
    }

    static String hidden() {
      return "B.hidden";
    }
  }

  static class C extends B {}

  static final class D extends C {
    @Override
    String describe() {
      return "D " + super.describe();
    }

    @Override
    String inherited() {
      return "D " + super.inherited();
    }
  }

  public static void main(String[] args) {
    for (A a : new A[] {new B(), new C(), new D()})
      print(a.inherited(), a.name, ((B) a).name, ((B) a).secret());
    print(A.hidden(), D.hidden());
  }
}
