// options: -Xmx32m
// gc-stress: 50000
// Allocates ten times the heap, in objects of every size, and keeps a changing few.
package heap;

import static probe.Probe.mix;
import static probe.Probe.print;

import java.util.Random;

public class Churn {
  public static void main(String[] args) {
    int[][] kept = new int[500][];
    Random random = new Random(1);
    long sum = 0;
    for (int i = 0; i < 200_000; i++) {
      int[] fresh = new int[1 + random.nextInt(i % 500 == 0 ? 100_000 : i % 10 == 0 ? 5000 : 60)];
      int last = fresh.length - 1;
      if ((fresh[0] | fresh[last / 2] | fresh[last]) != 0) print("not zeroed", i);
      fresh[0] = fresh[last / 2] = fresh[last] = i;
      int slot = random.nextInt(kept.length);
      int[] old = kept[slot];
      if (old != null) sum = mix(sum, old[0] + old[old.length - 1] + old.length);
      kept[slot] = fresh;
    }
    print(sum);
  }
}
