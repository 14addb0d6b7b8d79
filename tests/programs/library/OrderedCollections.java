package library;

import static probe.Probe.print;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.TreeMap;

public class OrderedCollections {
  public static void main(String[] args) {
    Random random = new Random(7);
    TreeMap<Integer, Integer> tree = new TreeMap<>();
    PriorityQueue<Long> heap = new PriorityQueue<>();
    Deque<Integer> deque = new ArrayDeque<>();
    BitSet bits = new BitSet();
    for (int i = 0; i < 3000; i++) {
      int key = random.nextInt(500);
      if (tree.remove(key) == null) tree.put(key, i);
      heap.add(random.nextLong());
      deque.addFirst(key);
      if (i % 3 == 0) deque.addLast(deque.removeLast() + heap.remove().intValue());
      bits.flip(key, key + 70);
    }
    print(tree.size(), tree.subMap(100, 120), tree.descendingMap().headMap(490),
        tree.floorEntry(250));
    print(
        heap.peek(), deque.peekLast(), bits.cardinality(), bits.nextClearBit(64), bits.get(0, 40));
  }
}
