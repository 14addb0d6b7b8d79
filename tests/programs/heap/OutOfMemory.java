// options: -Xmx16m
// gc-stress: 100000
package heap;

import static probe.Probe.eval;
import static probe.Probe.inThreads;
import static probe.Probe.print;

public class OutOfMemory {
  static Object[] chain;

  static void exhaust(int size) {
    try {
      while (true) chain = new Object[] {chain, new byte[size]};
    } catch (OutOfMemoryError e) {
      chain = null;
      print(size, e.getClass());
    }
  }

  public static void main(String[] args) throws Exception {
    eval(() -> new byte[100 << 20]);
    eval(() -> new long[1 << 29]);
    eval(() -> new int[Integer.MAX_VALUE]);
    eval(() -> new int[1000][100_000]);
    for (int size : new int[] {100, 5000, 300_000}) exhaust(size);
    inThreads(1, thread -> exhaust(1000));
    print(new byte[4 << 20].length, Runtime.getRuntime().maxMemory() <= 16 << 20);
  }
}
