package yardstick;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Stream pipelines, collectors and lambdas over a list of records. */
final class Streams extends Program {
  enum Region { NORTH, SOUTH, EAST, WEST }

  record Sale(int id, Region region, String product, int units, long price, List<Integer> tags) {
    long revenue() { return units * price; }
  }

  private final List<Sale> sales;

  Streams() {
    super(1635694060L);
    SplittableRandom random = new SplittableRandom(7);
    sales = IntStream.range(0, 50_000)
        .mapToObj(id -> new Sale(id, Region.values()[random.nextInt(4)], "item" + random.nextInt(200),
            random.nextInt(1, 20), random.nextLong(100, 9000), List.of(id % 11, id % 97)))
        .toList();
  }

  @Override
  long run() {
    long large = sales.stream().filter(sale -> sale.units() > 10).mapToLong(Sale::revenue).sum();
    Map<String, Long> byProduct = sales.stream()
        .collect(Collectors.groupingBy(Sale::product, Collectors.summingLong(Sale::revenue)));
    Map<Region, Long> byRegion = sales.stream()
        .collect(Collectors.groupingBy(Sale::region, TreeMap::new, Collectors.counting()));
    long tags = sales.stream().flatMap(sale -> sale.tags().stream()).distinct().count();
    String best = sales.stream().filter(sale -> sale.id() % 20 == 0)
        .sorted(Comparator.comparingLong(Sale::revenue).reversed())
        .limit(10).map(Sale::product).collect(Collectors.joining(","));
    long squares = IntStream.range(0, 200_000).map(i -> i * 7).filter(i -> i % 3 == 0)
        .asLongStream().reduce(0, (sum, i) -> sum + i * i);
    return List.of(large, byProduct, byRegion.toString(), tags, best, squares).hashCode();
  }
}
