// compile: library
package library;

import static probe.Probe.eval;
import static probe.Probe.exec;
import static probe.Probe.print;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedList;
import java.util.List;

public class Lists {
  public static void main(String[] args) {
    for (List<Integer> list : List.<List<Integer>>of(new ArrayList<>(), new LinkedList<>())) {
      for (int i = 0; i < 100; i++) list.add(list.size() / 2, i * i % 37);
      list.subList(10, 80).clear();
      list.removeIf(x -> x % 5 == 0);
      list.sort(Comparator.reverseOrder());
      Collections.rotate(list, 3);
      print(list, list.hashCode(), list.lastIndexOf(1), list.toArray(new Number[0]).length);
      eval(() -> list.get(99));
      exec(() -> {
        for (Integer x : list) list.remove(x);
      });
    }
    eval(() -> List.of(1).add(2));
    eval(() -> Collections.emptyIterator().next());
  }
}
