package arrays;

import static probe.Probe.exec;
import static probe.Probe.print;

public class ArrayCopy {
  static void copy(Object from, int start, Object to, int target, int count) {
    exec(() -> System.arraycopy(from, start, to, target, count));
  }

  public static void main(String[] args) {
    int[] ints = {0, 1, 2, 3, 4, 5, 6, 7};
    copy(ints, 0, ints, 2, 5);
    copy(ints, 3, ints, 1, 5);
    copy(ints, 8, ints, 8, 0);
    print(ints);
    copy(ints, 9, ints, 0, 0);
    copy(ints, -1, ints, 0, 1);
    copy(ints, 0, ints, -1, 1);
    copy(ints, 0, ints, 0, -1);
    copy(ints, 0, ints, 5, 4);
    copy(ints, 2, ints, 2, Integer.MAX_VALUE);
    copy(ints, 0, new long[8], 0, 0);
    copy(ints, 0, new Object[8], 0, 1);
    copy(new String[1], 0, ints, 0, 1);
    copy("text", 0, ints, 0, 1);
    copy(ints, 0, "text", 0, 1);
    copy(null, 0, ints, 0, 0);
    copy(new String[2], 1, new Object[2], 0, 2);
    String[] strings = new String[4];
    copy(new Object[] {"a", null, 3, "d"}, 0, strings, 0, 4);
    copy(new Integer[] {1}, 0, strings, 0, 1);
    copy(strings, 0, strings, 1, 3);
    print((Object) strings);
  }
}
