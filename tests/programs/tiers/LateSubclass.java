// A class that is loaded late breaks what a compiler may have assumed, under a running method.
package tiers;

import static probe.Probe.print;

public class LateSubclass {
  interface Sized {
    int size();
  }

  static class Base implements Sized {
    int value() {
      return 1;
    }

    @Override
    public int size() {
      return 2;
    }
  }

  static class Late extends Base {
    @Override
    int value() {
      return 1000;
    }

    @Override
    public int size() {
      return 2000;
    }
  }

  static Base current = new Base();

  static void replace() throws Exception {
    current =
        (Base) Class.forName("tiers.LateSubclass$Late").getDeclaredConstructor().newInstance();
  }

  static int measure(Sized sized) {
    return sized.size();
  }

  public static void main(String[] args) throws Exception {
    long sum = 0;
    for (int i = 0; i < 1_000_000; i++) {
      if (i == 999_000) replace();
      sum += current.value() + measure(current);
    }
    print(sum);
  }
}
