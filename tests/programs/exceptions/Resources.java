package exceptions;

import static probe.Probe.print;

public class Resources {
  record Resource(String name, boolean fails) implements AutoCloseable {
    @Override
    public void close() {
      print("close", name);
      if (fails) throw new IllegalStateException(name);
    }
  }

  static int use(boolean bodyFails, boolean closeFails) {
    try (Resource a = new Resource("a", closeFails); Resource none = null;
        Resource b = new Resource("b", closeFails)) {
      if (bodyFails) throw new IllegalArgumentException(a.name() + none + b.name());
      return 1;
    }
  }

  public static void main(String[] args) {
    for (int bits = 0; bits < 4; bits++) {
      try {
        print(use(bits >= 2, bits % 2 == 1));
      } catch (RuntimeException e) {
        print(e, e.getSuppressed());
      }
    }
  }
}
