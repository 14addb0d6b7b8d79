// A conservative collector may keep a few dead objects, so the counts have some slack.
package heap;

import static probe.Probe.print;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;

public class WeakReferences {
  public static void main(String[] args) throws Exception {
    ReferenceQueue<Object> queue = new ReferenceQueue<>();
    List<Object> strong = new ArrayList<>();
    List<WeakReference<Object>> references = new ArrayList<>();
    Map<Object, Integer> map = new WeakHashMap<>();
    for (int i = 0; i < 200; i++) {
      Object referent = new int[] {i};
      if (i % 2 == 0) strong.add(referent);
      references.add(new WeakReference<>(referent, queue));
      map.put(referent, i);
    }
    System.gc();
    int intact = 0;
    for (int i = 0; i < 100; i++) {
      if (references.get(2 * i).get() == strong.get(i) && map.get(strong.get(i)) == 2 * i) intact++;
    }
    print(intact, references.stream().filter(r -> r.refersTo(null)).count() > 90);
    for (int i = 0; i < 90; i++) {
      if (queue.remove().get() != null) print("enqueued but not cleared");
    }
    while (map.size() > 110) Thread.sleep(1);
    WeakReference<Object> manual = references.get(0);
    print(manual.refersTo(strong.get(0)), manual.enqueue(), manual.get(), manual.enqueue());
  }
}
