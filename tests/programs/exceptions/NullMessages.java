package exceptions;

import static probe.Probe.eval;
import static probe.Probe.exec;
import static probe.Probe.print;

import java.util.HashMap;
import java.util.Objects;

public class NullMessages {
  static class Node {
    Node next;
    long value;
    int[][] grid = new int[2][];

    Node find(int key, String name) {
      return null;
    }
  }

  static Node root;
  static Runnable task;

  static long local(Node parameter, int index) {
    Node[] nodes = {parameter, null};
    return nodes[index].next.value;
  }

  static int parameter(long padding, String text) {
    return text.length();
  }

  public static void main(String[] args) {
    eval(() -> root.value);
    eval(() -> new Node().next.value = 1);
    eval(() -> new Node().grid[1][0]);
    eval(() -> new Node().grid[0][0] = 1);
    eval(() -> new Node().grid[0].length);
    eval(() -> new Node().find(1, "x").find(2, "y"));
    eval(() -> local(new Node(), 0));
    eval(() -> local(null, 1));
    eval(() -> parameter(0, null));
    eval(() -> new HashMap<String, Integer>().get("k") + 1);
    exec(() -> task.run());
    exec(() -> { synchronized (root) { print("never");
  }
});
exec(() -> { throw new NullPointerException(); });
eval(() -> Objects.requireNonNull(root));
}
}
