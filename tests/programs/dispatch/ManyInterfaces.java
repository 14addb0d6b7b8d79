// The collection interfaces have more methods than any table of hashed selectors has slots.
package dispatch;

import static probe.Probe.mix;
import static probe.Probe.print;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.NavigableSet;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeSet;
import java.util.Vector;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;

public class ManyInterfaces {
  static long exercise(Collection<Integer> c) {
    long sum = 0;
    for (int i = 0; i < 9; i++) c.add(i * 7 % 9);
    c.remove(3);
    c.removeIf(x -> x == 5);
    if (c instanceof Deque<Integer> d) sum = d.pollLast() * 100 + d.peekFirst() + d.pop();
    if (c instanceof List<Integer> l) sum += l.get(2) + l.indexOf(8) + l.listIterator(1).previous();
    if (c instanceof NavigableSet<Integer> s) sum += s.ceiling(3) + s.headSet(6).size();
    if (c instanceof Queue<Integer> q) sum += q.remove() + q.element();
    for (int x : c) sum = mix(sum, x);
    return sum + c.size() + c.toArray().length + (c.contains(8) ? 1 : 0);
  }

  public static void main(String[] args) {
    List<Supplier<Collection<Integer>>> kinds = List.of(ArrayList::new, LinkedList::new,
        ArrayDeque::new, TreeSet::new, HashSet::new, LinkedHashSet::new, PriorityQueue::new,
        Vector::new, ConcurrentLinkedDeque::new, CopyOnWriteArrayList::new);
    long[] sums = new long[kinds.size()];
    for (int i = 0; i < 100; i++)
      sums[i % sums.length] += exercise(kinds.get(i % sums.length).get());
    print(sums);
  }
}
