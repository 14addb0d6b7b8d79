package yardstick;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** Shortest routes through a road network, with a priority queue and a sorted map. */
final class Graphs extends Program {
  record Road(int to, int length) {}

  record Visit(int town, long distance) implements Comparable<Visit> {
    @Override
    public int compareTo(Visit other) { return Long.compare(distance, other.distance); }
  }

  private static final int TOWNS = 20_000;

  private final List<List<Road>> roads = new ArrayList<>();

  Graphs() {
    super(3951368054L);
    SplittableRandom random = new SplittableRandom(9);
    for (int town = 0; town < TOWNS; town++) {
      List<Road> out = new ArrayList<>(List.of(new Road((town + 1) % TOWNS, 500)));
      for (int i = 0; i < 4; i++) out.add(new Road(random.nextInt(TOWNS), random.nextInt(1, 1000)));
      roads.add(out);
    }
  }

  private long[] distancesFrom(int start) {
    long[] distances = new long[TOWNS];
    Arrays.fill(distances, Long.MAX_VALUE);
    distances[start] = 0;
    PriorityQueue<Visit> frontier = new PriorityQueue<>(List.of(new Visit(start, 0)));
    for (Visit visit; (visit = frontier.poll()) != null;) {
      if (visit.distance() > distances[visit.town()]) continue;
      for (Road road : roads.get(visit.town())) {
        long distance = visit.distance() + road.length();
        if (distance >= distances[road.to()]) continue;
        distances[road.to()] = distance;
        frontier.add(new Visit(road.to(), distance));
      }
    }
    return distances;
  }

  @Override
  long run() {
    TreeMap<Long, Integer> histogram = new TreeMap<>();
    for (long distance : distancesFrom(0)) histogram.merge(distance, 1, Integer::sum);
    return mix(histogram.lastKey(), histogram.headMap(2000L).hashCode());
  }
}
