package library;

import static probe.Probe.mix;
import static probe.Probe.print;

import java.util.HashMap;
import java.util.Hashtable;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

public class HashMaps {
  record Colliding(int id) implements Comparable<Colliding> {
    @Override
    public int hashCode() {
      return id % 2;
    }
    @Override
    public boolean equals(Object other) {
      return other instanceof Colliding c && c.id == id;
    }
    @Override
    public int compareTo(Colliding other) {
      return id - other.id;
    }
  }

  public static void main(String[] args) {
    Map<Object, Integer> map = new HashMap<>();
    for (int i = 0; i < 3000; i++) map.merge("key" + i * i % 1009, i, Integer::sum);
    long order = 0;
    for (var entry : map.entrySet()) order = mix(order, entry.hashCode());
    for (int i = 0; i < 200; i++) map.put(new Colliding(i), i);
    for (int i = 0; i < 200; i += 3) map.remove(new Colliding(i));
    map.put(null, -1);
    print(
        order, map.size(), map.get(new Colliding(100)), map.get(new Colliding(99)), map.get(null));
    Map<Character, Integer> recent = new LinkedHashMap<>(4, 0.75f, true);
    for (char c : "abracadabra".toCharArray()) recent.compute(c, (key, n) -> n == null ? 1 : n + 1);
    Map<String, Integer> identities = new IdentityHashMap<>();
    for (int i = 0; i < 100; i++) identities.put(new String("same"), i);
    print(recent, identities.size(), new Hashtable<>(recent), new TreeMap<>(Map.of(1, 2, 3, 4)));
  }
}
