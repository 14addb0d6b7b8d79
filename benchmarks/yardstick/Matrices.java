package yardstick;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Counted loops over arrays: a matrix product, a stencil and shortest paths. */
final class Matrices extends Program {
  private static final int SIZE = 160;

  private final double[][] matrix = new double[SIZE][];
  private final int[] distances;

  Matrices() {
    super(-992946504412671L);
    SplittableRandom random = new SplittableRandom(6);
    Arrays.setAll(matrix, row -> random.doubles(SIZE).toArray());
    distances = random.ints(SIZE * SIZE, 1, 1000).toArray();
  }

  private static double[][] multiply(double[][] a, double[][] b) {
    double[][] product = new double[a.length][b[0].length];
    for (int i = 0; i < a.length; i++) {
      double[] sums = product[i];
      for (int k = 0; k < b.length; k++) {
        double factor = a[i][k];
        double[] row = b[k];
        for (int j = 0; j < sums.length; j++) sums[j] += factor * row[j];
      }
    }
    return product;
  }

  private static void blur(double[][] from, double[][] to) {
    for (int i = 1; i < from.length - 1; i++) {
      for (int j = 1; j < from[i].length - 1; j++) {
        to[i][j] = 0.25 * (from[i - 1][j] + from[i + 1][j] + from[i][j - 1] + from[i][j + 1]);
      }
    }
  }

  private static void shorten(int[] paths, int size) {
    for (int via = 0; via < size; via++) {
      for (int i = 0; i < size; i++) {
        int first = paths[i * size + via];
        for (int j = 0; j < size; j++) {
          paths[i * size + j] = Math.min(paths[i * size + j], first + paths[via * size + j]);
        }
      }
    }
  }

  @Override
  long run() {
    double[][] square = multiply(matrix, matrix);
    double[][] cube = multiply(square, matrix);
    for (int i = 0; i < 30; i++) {
      blur(cube, square);
      blur(square, cube);
    }
    int[] paths = distances.clone();
    shorten(paths, SIZE);
    return mix(Arrays.deepHashCode(cube), Arrays.hashCode(paths));
  }
}
