// A handler sees each local as it was at the instruction that threw.
package exceptions;

import static probe.Probe.print;

public class LocalsInHandlers {
  static long check(int step, int failAt) {
    if (step == failAt) throw new IllegalStateException();
    return step;
  }

  static String run(int failAt, int[] array) {
    int i = -1;
    long l = -1;
    double d = -1;
    Object o = null;
    try {
      i = 1;
      l = check(0, failAt);
      d = 0.5;
      i = 100 / (failAt - 1);
      o = "two";
      l += array[failAt == 2 ? 9 : 0];
      i++;
      o = (String) (failAt == 3 ? (Object) array : "three");
      d = check(4, failAt) + (l = 77);
      i = array[i = failAt == 5 ? -5 : 1];
    } catch (RuntimeException e) {
      d += 1000;
    }
    return i + " " + l + " " + d + " " + o;
  }

  public static void main(String[] args) {
    for (int i = 0; i < 700; i++) {
      String result = run(i % 7, new int[] {10, 20});
      if (i < 7 || i >= 693) print(result);
    }
  }
}
