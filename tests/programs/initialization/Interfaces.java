// A class initialises only those of its interfaces that have default methods.
package initialization;

import static probe.Probe.print;

public class Interfaces {
  static Object log(String name) {
    print(name);
    return name;
  }

  interface Plain {
    Object A = log("Plain");
  }
  interface Deep {
    Object B = log("Deep");

    default void deep() {}
  }
  interface Middle extends Deep {
    Object C = log("Middle");
  }
  interface Second {
    Object D = log("Second");

    default void second() {}
  }
  interface Above {
    Object E = log("Above");

    default void above() {}
  }
  interface Below extends Above {
    Object F = log("Below");

    static void call() {}
  }
  interface Function {
    Object G = log("Function");
    void run();

    default void other() {}
  }

  static class Parent {
    static {
      log("Parent");
    }
  }

  static class Child extends Parent implements Plain, Middle, Second {
    static {
      log("Child");
    }
  }

  public static void main(String[] args) {
    new Child();
    print("read", Child.C);
    Below.call();
    print("read", Below.E);
    Function function = () -> print("ran");
    function.run();
  }
}
