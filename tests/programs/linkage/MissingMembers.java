package linkage;

import static probe.Probe.eval;
import static probe.Probe.exec;
import static probe.Probe.print;

public class MissingMembers {
  public static void main(String[] args) {
    Shrunk shrunk = new Shrunk();
    ShrunkFace face = shrunk;
    for (int i = 0; i < 2; i++) {
      eval(() -> shrunk.removed);
      eval(() -> Shrunk.retyped = 1);
      eval(() -> shrunk.method(1, new String[0][], 2));
      eval(() -> Shrunk.result());
      eval(() -> new Shrunk(1));
      exec(() -> face.call());
    }
    print(shrunk.moved, shrunk.movedMethod());
  }
}

class Shrunk implements ShrunkFace {
  int removed;
  int moved;
  static int retyped;

  Shrunk() {}

  Shrunk(int value) {}

  Object method(int a, String[][] b, double c) {
    return b;
  }

  static int result() {
    return 1;
  }

  int movedMethod() {
    return 1;
  }
}

interface ShrunkFace {
  default void call() {}
}
