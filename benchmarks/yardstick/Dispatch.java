package yardstick;

import java.util.SplittableRandom;

/** Virtual and interface calls with one, two and many receivers: a tree-walking evaluator. */
final class Dispatch extends Program {
  interface Variables {
    int get(int index);
  }

  abstract static class Node {
    abstract int evaluate(Variables variables);
  }

  static final class Constant extends Node {
    final int value;
    Constant(int value) { this.value = value; }
    @Override int evaluate(Variables variables) { return value; }
  }

  static final class Variable extends Node {
    final int index;
    Variable(int index) { this.index = index; }
    @Override int evaluate(Variables variables) { return variables.get(index); }
  }

  abstract static class Binary extends Node {
    Node left;
    Node right;
    abstract int combine(int a, int b);
    @Override int evaluate(Variables variables) {
      return combine(left.evaluate(variables), right.evaluate(variables));
    }
  }

  static final class Sum extends Binary {
    @Override int combine(int a, int b) { return a + b; }
  }

  static final class Product extends Binary {
    @Override int combine(int a, int b) { return a * (b | 1); }
  }

  static final class Larger extends Binary {
    @Override int combine(int a, int b) { return Math.max(a, b); }
  }

  record Stored(int[] values) implements Variables {
    public int get(int index) { return values[index]; }
  }

  record Shifted(Variables base, int offset) implements Variables {
    public int get(int index) { return base.get(index) + offset; }
  }

  private final SplittableRandom random = new SplittableRandom(1);
  private final Node[] formulas = new Node[16];

  Dispatch() {
    super(-5617188592914470091L);
    for (int i = 0; i < formulas.length; i++) formulas[i] = grow(6);
  }

  private Node grow(int depth) {
    if (depth == 0) {
      return random.nextBoolean() ? new Constant(random.nextInt(100)) : new Variable(random.nextInt(4));
    }
    Binary node = switch (random.nextInt(3)) {
      case 0 -> new Sum();
      case 1 -> new Product();
      default -> new Larger();
    };
    node.left = grow(depth - 1);
    node.right = grow(random.nextInt(depth));
    return node;
  }

  @Override
  long run() {
    long checksum = 0;
    Variables stored = new Stored(new int[] {3, 5, 7, 11});
    for (int round = 0; round < 3000; round++) {
      Variables variables = round % 4 == 0 ? stored : new Shifted(stored, round);
      for (Node formula : formulas) checksum = mix(checksum, formula.evaluate(variables));
    }
    return checksum;
  }
}
