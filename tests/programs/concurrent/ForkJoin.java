// gc-stress: 1000
package concurrent;

import static probe.Probe.print;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RecursiveTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

public class ForkJoin {
  static class Fibonacci extends RecursiveTask<Integer> {
    private static final long serialVersionUID = 1;
    final int n;

    Fibonacci(int n) {
      this.n = n;
    }

    @Override
    protected Integer compute() {
      if (n < 2) return n;
      ForkJoinTask<Integer> first = new Fibonacci(n - 1).fork();
      return new Fibonacci(n - 2).compute() + first.join();
    }
  }

  public static void main(String[] args) {
    print(new ForkJoinPool(4).invoke(new Fibonacci(20)));
    print(IntStream.range(0, 20000)
            .parallel()
            .filter(x -> x % 7 == 3)
            .boxed()
            .collect(Collectors.toList())
            .hashCode());
    int[] values = new Random(1).ints(20000).toArray();
    Arrays.parallelSort(values);
    Arrays.parallelPrefix(values, Integer::sum);
    print(Arrays.hashCode(values));
  }
}
