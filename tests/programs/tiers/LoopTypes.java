// The compiler takes the class of a register that a loop changes from type inference.
package tiers;

import static probe.Probe.print;

public class LoopTypes {
  static final int TURNS = 300_000;

  static class Node {
    Node next = this;

    int weight() {
      return 1;
    }
  }

  static final class Heavy extends Node {
    Heavy twin = this;

    @Override
    int weight() {
      return 7;
    }
  }

  // It starts as a final class, and only later is anything else.
  static long widens(Heavy first) {
    Node node = first;
    long sum = 0;
    for (int i = 0; i < TURNS; i++) {
      sum += node.weight();
      if (i == TURNS - 10) node = new Node();
      node = node.next;
    }
    return sum;
  }

  static long stays(Heavy node) {
    long sum = 0;
    for (int i = 0; i < TURNS; i++) {
      sum += node == null ? 100 : node.weight();
      node = i % 1000 == 998 ? null : node == null ? new Heavy() : node.twin;
    }
    return sum;
  }

  // An Object[] need not be exactly that.
  static int stores(Object[] wide, String[] narrow) {
    Object[] target = wide;
    int refused = 0;
    for (int i = 0; i < TURNS; i++) {
      try {
        target[0] = refused;
      } catch (ArrayStoreException e) {
        refused++;
      }
      target = i > TURNS - 5 ? narrow : wide;
    }
    return refused;
  }

  // Constants alone do not say that a register is floating-point.
  static double swaps(float[] left, float[] right) {
    double sign = 1;
    double sum = 0;
    for (int i = 0; i < TURNS; i++) {
      left[0] = right[0] + 0.5f;
      float[] former = left;
      left = right;
      right = former;
      sum += sign * left[0];
      sign = i % 3 == 0 ? -1 : 1;
    }
    return sum;
  }

  public static void main(String[] args) {
    print(widens(new Heavy()));
    print(stays(new Heavy()));
    print(stores(new Object[1], new String[1]));
    print(swaps(new float[1], new float[1]));
  }
}
