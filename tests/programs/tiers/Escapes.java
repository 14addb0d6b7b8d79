// gc-stress: 5000
// Objects that escape on rare paths only keep their identity, their fields and their locks.
package tiers;

import static probe.Probe.mix;
import static probe.Probe.print;

public class Escapes {
  static class Vector {
    long x;
    Vector link;

    Vector(long x) {
      this.x = x;
    }

    synchronized Vector plus(Vector other) {
      return new Vector(x + other.x);
    }
  }

  static Vector escaped;

  static long step(int i) {
    Vector a = new Vector(i);
    Vector b = i % 2 == 0 ? a : new Vector(-1);
    int[] pair = {i, 2};
    a.link = b;
    synchronized (a) {
      b.x += pair[i & 1];
      if (i % 9973 == 0) escaped = a;
      if (i % 9967 == 0 && !Thread.holdsLock(a)) print("lost a lock");
    }
    a.x++;
    return a.plus(a.link).x + (a == b ? 1 : 0) + escaped.x;
  }

  static long carried(int turns) {
    Vector previous = new Vector(0);
    long sum = 0;
    for (int i = 0; i < turns; i++) {
      Vector next = new Vector(i);
      sum += next.x * previous.x;
      previous = next;
    }
    return sum;
  }

  public static void main(String[] args) {
    long sum = 0;
    for (int i = 0; i < 60_000; i++) sum = mix(sum, step(i) + carried(i & 3));
    print(sum, escaped.x, escaped.link.x);
  }
}
