// The equals, hashCode and toString that javac leaves to the runtime.
package invoke;

import java.util.List;

public class RecordMethods {
  record Empty() {}

  record All(boolean z, byte b, char c, short s, int i, long j, float f, double d, String größe) {}

  record Pair<A, B>(A first, B second) {}

  static class Loud {
    final String name;

    Loud(String name) {
      this.name = name;
    }

    @Override
    public boolean equals(Object other) {
      System.out.println("equals " + name);
      return true;
    }

    @Override
    public int hashCode() {
      System.out.println("hashCode " + name);
      return name.length();
    }

    @Override
    public String toString() {
      System.out.println("toString " + name);
      return null;
    }
  }

  static All all(int change) {
    return new All(change != 0, (byte) (change == 1 ? 1 : -1), change == 2 ? 'a' : 'Ω',
        (short) (change == 3 ? 1 : -300), change == 4 ? 1 : -5, change == 5 ? 1L << 32 : 0,
        change == 6 ? 0f : -0f, change == 7 ? 1 : Double.NaN, change == 8 ? "text" : null);
  }

  public static void main(String[] args) {
    record Local(List<Integer> values) {}
    System.out.println(
        new Empty() + " " + new Empty().hashCode() + new Empty().equals(new Empty()));
    System.out.println(new Local(List.of(1, 2)));
    for (int change = 0; change < 10; change++) {
      All value = all(change);
      System.out.println(value + " " + value.hashCode() + " " + value.equals(all(-1)));
    }
    Pair<Loud, Loud> pair = new Pair<>(new Loud("a"), new Loud("bc"));
    System.out.println(pair.equals(new Pair<>(1, 2)) + " " + pair.hashCode() + " " + pair);
    System.out.println(pair.equals(pair) + " " + pair.equals(null) + " " + pair.equals("text"));
  }
}
