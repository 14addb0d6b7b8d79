package exceptions;

import static probe.Probe.eval;
import static probe.Probe.exec;
import static probe.Probe.print;

@SuppressWarnings("finally")
public class Finally {
  static int keepsValue() {
    int x = 1;
    try {
      return x;
    } finally {
      x = 2;
    }
  }

  static long overrides() {
    try {
      throw new IllegalStateException();
    } finally {
      return 3;
    }
  }

  static int replaces() {
    try {
      throw new IllegalStateException("first");
    } finally {
      throw new ArithmeticException("second");
    }
  }

  static String loops() {
    StringBuilder log = new StringBuilder();
    for (int i = 0; i < 6; i++) {
      try {
        try {
          if (i == 1) continue;
          if (i == 2) throw new IllegalStateException();
          if (i >= 3) break;
          log.append('b');
        } finally {
          log.append(i);
          if (i == 3) continue;
        }
      } catch (IllegalStateException e) {
        log.append('c');
      } finally {
        log.append(' ');
      }
    }
    return log.toString();
  }

  static void unwind(int depth, StringBuilder log) {
    try {
      if (depth == 0) throw new IllegalStateException("bottom");
      unwind(depth - 1, log);
    } finally {
      log.append(depth);
    }
  }

  public static void main(String[] args) {
    print(keepsValue(), overrides(), loops());
    eval(Finally::replaces);
    StringBuilder log = new StringBuilder();
    exec(() -> unwind(5, log));
    print(log);
  }
}
