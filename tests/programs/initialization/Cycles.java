package initialization;

import static probe.Probe.print;

public class Cycles {
  static class A {
    static int before = 1;
    static int fromB = B.value + 10;
    static final String CONSTANT = "set early";
    static final Object LATE = "late";
  }

  static class B {
    static int value = A.before + A.fromB + 100;
    static {
      print(A.LATE, A.CONSTANT);
    }
  }

  static class Parent {
    static final Parent FIRST = new Child();
    static int count = 5;
  }

  static class Child extends Parent {
    static {
      print("Child sees", count, FIRST);
    }
  }

  static class Reader {
    static final long EARLY = readOften();
    static final int VALUE = Integer.parseInt("3");

    static long readOften() {
      long sum = 0;
      for (int i = 0; i < 50000; i++) sum += VALUE;
      return sum;
    }
  }

  public static void main(String[] args) {
    print(A.fromB, B.value, Parent.count, Reader.EARLY, Reader.readOften());
  }
}
