// gc-stress: 1000
package library;

import static probe.Probe.print;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;

public class Sorting {
  public static void main(String[] args) {
    Random random = new Random(3);
    for (int size : new int[] {0, 7, 60, 3000}) {
      int[] ints = random.ints(size, -99, 99).toArray();
      long[] longs = random.longs(size).toArray();
      byte[] bytes = new byte[size];
      random.nextBytes(bytes);
      String[] words = Arrays.stream(ints).mapToObj(Integer::toString).toArray(String[] ::new);
      Arrays.sort(ints);
      Arrays.sort(longs);
      Arrays.sort(bytes);
      Arrays.sort(words, Comparator.comparingInt(String::length).thenComparing(w -> w.charAt(0)));
      print(Arrays.hashCode(ints), Arrays.hashCode(longs), Arrays.hashCode(bytes),
          Arrays.hashCode(words), Arrays.binarySearch(longs, 0));
    }
    double[] doubles = {Double.NaN, 0d, -0d, 1, Double.NEGATIVE_INFINITY, -0d};
    Arrays.sort(doubles);
    print(doubles);
  }
}
