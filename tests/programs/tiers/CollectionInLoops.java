// options: -Xmx32m
// gc-stress: 3000
// Objects that only a compiled frame holds, perhaps by a pointer into their middle, stay alive.
package tiers;

import static probe.Probe.mix;
import static probe.Probe.print;

public class CollectionInLoops {
  static Object garbage;

  static long[] numbers(int size) {
    long[] array = new long[size];
    for (int i = 0; i < size; i++) array[i] = i + 1;
    return array;
  }

  static long walk(int size) {
    long sum = 0;
    for (long value : numbers(size)) {
      garbage = new long[size % 200];
      sum += value;
    }
    return sum;
  }

  static long descend(int depth) {
    long[] a = numbers(1), b = numbers(2), c = numbers(3);
    long below = depth == 0 ? walk(20_199) : descend(depth - 1);
    return below + a[0] + b[1] + c[2];
  }

  public static void main(String[] args) {
    long sum = 0;
    for (int i = 0; i < 300; i++) sum = mix(sum, walk(i));
    for (int i = 0; i < 5; i++) sum = mix(sum, descend(300));
    print(sum);
  }
}
