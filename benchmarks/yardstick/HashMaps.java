package yardstick;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/** Inserts, finds, removes and iterates, with boxed, string and record keys. */
final class HashMaps extends Program {
  record Point(int x, int y) {}

  private final int[] numbers = new SplittableRandom(3).ints(100_000, 0, 30_000).toArray();
  private final String[] words = new String[numbers.length];

  HashMaps() {
    super(7639144233161932805L);
    for (int i = 0; i < words.length; i++) words[i] = "word" + numbers[i] % 5000;
  }

  @Override
  long run() {
    Map<Integer, Integer> lastSeen = new HashMap<>();
    long checksum = 0;
    for (int i = 0; i < numbers.length; i++) {
      Integer previous = i % 5 == 0 ? lastSeen.remove(numbers[i]) : lastSeen.put(numbers[i], i);
      if (previous != null) checksum += i - previous;
    }

    Map<String, Integer> counts = new HashMap<>();
    for (String word : words) counts.merge(word, 1, Integer::sum);
    for (Map.Entry<String, Integer> entry : counts.entrySet()) {
      checksum += (long) entry.getKey().length() * entry.getValue() * entry.getValue();
    }

    Set<Point> visited = new HashSet<>();
    Point here = new Point(0, 0);
    for (int number : numbers) {
      here = new Point(here.x() + number % 3 - 1, here.y() + number / 3 % 3 - 1);
      visited.add(here);
    }
    return mix(mix(checksum, lastSeen.size()), visited.size());
  }
}
