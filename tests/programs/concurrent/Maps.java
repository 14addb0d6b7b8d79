package concurrent;

import static probe.Probe.inThreads;
import static probe.Probe.print;

import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentSkipListMap;

public class Maps {
  public static void main(String[] args) throws Exception {
    List<ConcurrentMap<Integer, Integer>> maps =
        List.of(new ConcurrentHashMap<>(), new ConcurrentSkipListMap<>());
    for (ConcurrentMap<Integer, Integer> map : maps) {
      inThreads(4, thread -> {
        for (int i = 0; i < 2000; i++) {
          map.merge(i * 31 % 1500, 1, Integer::sum);
          // These keys share a bin, which turns it into a tree.
          map.computeIfAbsent((i % 40 + 1) * 0x10001, key -> 1);
          map.put(-thread - 1, i);
          map.remove(-thread - 1);
        }
      });
      print(map.size(), map.hashCode(), map.values().stream().mapToInt(x -> x).sum());
    }
  }
}
