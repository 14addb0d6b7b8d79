package initialization;

import static probe.Probe.print;

public class Order {
  static int log(String what) {
    print(what);
    return 1;
  }

  static class Parent {
    static int a = log("Parent static field");
    int b = log("Parent field");
    static {
      log("Parent static block");
    }

    Parent(int x) {
      log("Parent constructor");
    }
  }

  static class Child extends Parent {
    { log("Child block"); }
    static int c = log("Child static field");
    int d = log("Child field");

    Child(int x) {
      super(log("super argument"));
      log("Child constructor");
    }

    Child() {
      this(log("this argument"));
    }
  }

  static class BeforeArguments {
    static {
      log("BeforeArguments");
    }

    BeforeArguments(int x) {}
  }

  static class AfterArguments {
    static {
      log("AfterArguments");
    }

    static void call(int x) {}
  }

  static {
    log("main class");
  }

  public static void main(String[] args) {
    new Child();
    new Child();
    new BeforeArguments(log("argument of new"));
    AfterArguments.call(log("argument of call"));
  }
}
