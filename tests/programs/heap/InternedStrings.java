// options: -Xmx16m
// gc-stress: 20000
// The intern table holds its strings weakly: these would fill the heap twice.
package heap;

import static probe.Probe.print;

import java.util.stream.IntStream;

public class InternedStrings {
  public static void main(String[] args) {
    String padding = "x".repeat(1000);
    String[] kept = new String[30];
    for (int i = 0; i < 30_000; i++) {
      String interned = (i + padding).intern();
      if (i % 1000 == 0) kept[i / 1000] = interned;
    }
    print(IntStream.range(0, 30).filter(i -> (i * 1000 + padding).intern() == kept[i]).count());
  }
}
