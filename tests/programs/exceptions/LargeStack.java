// options: -Xss64m
package exceptions;

import static probe.Probe.inThreads;
import static probe.Probe.print;

public class LargeStack {
  static long sum(int n) {
    return n == 0 ? 0 : n + sum(n - 1);
  }

  public static void main(String[] args) throws Exception {
    print(sum(150_000));
    inThreads(1, i -> print(sum(150_000)));
  }
}
