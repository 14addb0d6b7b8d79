// Loads that look redundant or invariant, but are not.
package tiers;

import static probe.Probe.mix;
import static probe.Probe.print;

import java.nio.ByteBuffer;
import java.util.Arrays;

public class Aliasing {
  static class Cell {
    int value;
    int[] data = {1, 2};
  }

  static class SubCell extends Cell {}

  static int shared;

  static int fields(Cell a, SubCell b) {
    a.value = 1;
    b.value = 2;
    return a.value;
  }

  static void shift(int[] from, int[] to) {
    for (int i = 1; i < to.length; i++) to[i] = from[i - 1] + 1;
  }

  static Object covariant(Object[] objects, String[] strings) {
    Object before = objects[0];
    strings[0] = before + "x";
    return objects[0];
  }

  static int growing(Cell cell) {
    int sum = 0;
    for (int i = 0; i < cell.data.length; i++) {
      if (i < 5) cell.data = Arrays.copyOf(cell.data, i + 3);
      sum += cell.data[i] + shared++;
    }
    return sum;
  }

  static long viewed(byte[] bytes) {
    int before = bytes[3];
    ByteBuffer.wrap(bytes).putLong(0, -1);
    return before + bytes[3];
  }

  public static void main(String[] args) {
    long sum = 0;
    for (int i = 0; i < 2000; i++) {
      SubCell cell = new SubCell();
      int[] array = new int[40];
      String[] strings = {"s"};
      boolean alias = i % 3 == 0;
      shift(alias ? array : new int[40], array);
      sum = mix(sum,
          fields(alias ? cell : new Cell(), cell) + array[39] + growing(cell)
              + viewed(new byte[8]));
      sum = mix(sum, covariant(alias ? strings : new Object[] {1}, strings).hashCode());
    }
    print(sum);
  }
}
