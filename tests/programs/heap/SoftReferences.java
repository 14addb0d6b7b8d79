// options: -Xmx24m
package heap;

import static probe.Probe.print;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;

public class SoftReferences {
  public static void main(String[] args) {
    SoftReference<int[]> early = new SoftReference<>(new int[] {7});
    System.gc();
    print(early.get());
    List<SoftReference<byte[]>> cache = new ArrayList<>();
    for (int i = 0; i < 500; i++) cache.add(new SoftReference<>(new byte[200_000]));
    print(cache.stream().filter(r -> r.get() == null).count() > 350);
  }
}
