package yardstick;

/** Allocates short-lived binary trees, and grafts some into one that lives long. */
final class Trees extends Program {
  static final class Node {
    Node left;
    Node right;

    Node(int depth) {
      if (depth == 0) return;
      left = new Node(depth - 1);
      right = new Node(depth - 1);
    }

    int size() { return left == null ? 1 : 1 + left.size() + right.size(); }
  }

  private static final int OLD_DEPTH = 17;
  private static final int GRAFT_DEPTH = 8;

  private final Node old = new Node(OLD_DEPTH);
  private int grafts;

  Trees() {
    super(1072574L);
  }

  private int graft() {
    Node parent = old;
    int path = grafts++;
    for (int depth = OLD_DEPTH; depth > GRAFT_DEPTH + 1; depth--, path >>= 1) {
      parent = (path & 1) == 0 ? parent.left : parent.right;
    }
    parent.left = new Node(GRAFT_DEPTH);
    return parent.size();
  }

  @Override
  long run() {
    long nodes = 0;
    for (int depth = 4; depth <= 16; depth += 4) {
      for (int i = 0; i < 1 << (17 - depth); i++) nodes += new Node(depth).size();
      for (int i = 0; i < 8; i++) nodes += graft();
    }
    return nodes;
  }
}
