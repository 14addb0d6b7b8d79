// gc-stress: 20000
package exceptions;

import static probe.Probe.print;

import java.util.ArrayList;
import java.util.List;

public class StackOverflow {
  static int depth;
  static int unwound;

  static int plain() {
    depth++;
    return plain() + 1;
  }

  static double wide(long a, double b, long c, double d, Object e) {
    return wide(c, d, a + 1, b * 2, e) + a + b + c + d;
  }

  static synchronized void locked() {
    try {
      depth++;
      locked();
    } finally {
      unwound++;
    }
  }

  static class Endless {
    final Endless next = new Endless();
  }

  static void overflow(Runnable action) {
    try {
      action.run();
    } catch (StackOverflowError e) {
      print(e, e.getStackTrace().length);
    }
  }

  public static void main(String[] args) throws Exception {
    for (int i = 0; i < 3; i++) overflow(StackOverflow::plain);
    print(depth > 3 * 5000);
    depth = 0;
    overflow(StackOverflow::locked);
    print(depth == unwound, Thread.holdsLock(StackOverflow.class));
    overflow(() -> wide(1, 2, 3, 4, args));
    overflow(Endless::new);
    List<Object> cycle = new ArrayList<>();
    cycle.add(List.of(cycle));
    overflow(cycle::hashCode);
    Thread small = new Thread(null, () -> overflow(StackOverflow::plain), "small", 200_000);
    small.start();
    small.join();
  }
}
