import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/** Counts primes and twin primes with a segmented sieve on all cores. Usage: Primes [LIMIT] */
public class Primes {
  private static final int SEGMENT = 1 << 16;

  /** The primes of a range. With none, first and last are 0. */
  record Census(long primes, long twins, long first, long last) {
    Census followedBy(Census next) {
      if (next.primes == 0) return this;
      long joined = primes > 0 && next.first - last == 2 ? 1 : 0;
      return new Census(primes + next.primes, twins + next.twins + joined,
          primes > 0 ? first : next.first, next.last);
    }
  }

  static boolean isPrime(int number) {
    for (int divisor = 2; divisor * divisor <= number; divisor++) {
      if (number % divisor == 0) return false;
    }
    return true;
  }

  static Census sieve(long from, int length, int[] smallPrimes) {
    boolean[] composite = new boolean[length];
    for (int prime : smallPrimes) {
      long multiple = Math.max(prime, (from + prime - 1) / prime) * prime;
      for (long i = multiple - from; i < length; i += prime) composite[(int) i] = true;
    }
    long primes = 0;
    long twins = 0;
    long first = 0;
    long last = 0;
    for (int i = 0; i < length; i++) {
      if (composite[i]) continue;
      if (primes++ == 0) first = from + i;
      else if (from + i - last == 2) twins++;
      last = from + i;
    }
    return new Census(primes, twins, first, last);
  }

  public static void main(String[] args) throws InterruptedException, ExecutionException {
    long limit = args.length > 0 ? Long.parseLong(args[0]) : 1_000_000;
    int[] smallPrimes = IntStream.rangeClosed(2, (int) Math.sqrt(limit)).filter(Primes::isPrime).toArray();
    ExecutorService pool = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    List<Future<Census>> segments = new ArrayList<>();
    for (long start = 2; start <= limit; start += SEGMENT) {
      long from = start;
      segments.add(pool.submit(() -> sieve(from, (int) Math.min(SEGMENT, limit + 1 - from), smallPrimes)));
    }
    pool.shutdown();
    Census all = new Census(0, 0, 0, 0);
    for (Future<Census> segment : segments) all = all.followedBy(segment.get());
    System.out.printf("Up to %,d there are %,d primes and %,d twin pairs. The last prime is %,d.%n",
        limit, all.primes(), all.twins(), all.last());
  }
}
