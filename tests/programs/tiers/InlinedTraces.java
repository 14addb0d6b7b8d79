// gc-stress: 2000
package tiers;

import static probe.Probe.frames;
import static probe.Probe.print;

import java.util.Map;
import java.util.TreeMap;

public class InlinedTraces {
  interface Step {
    int apply(int x);
  }

  static int leaf(int[] table, int x) {
    return table[x] / (x - 3);
  }

  static int middle(int[] table, int x) {
    return leaf(table, x) + 1;
  }

  static int top(Step step, int x) {
    return step.apply(x) * 2;
  }

  public static void main(String[] args) {
    int[] table = {1, 2, 3, 4};
    Step step = x -> middle(table, x);
    Map<String, Integer> traces = new TreeMap<>();
    long sum = 0;
    for (int i = 0; i < 400_000; i++) {
      try {
        sum += top(step, i % 4001 == 0 ? 3 + i % 2 : i % 3);
      } catch (RuntimeException e) {
        traces.merge(e.getMessage() + " " + frames(e, 9), 1, Integer::sum);
      }
    }
    print(sum, traces);
  }
}
