// options: -Xmx32m
// gc-stress: 2000
// Each way to store a reference leaves a young object reachable only from an old one.
package heap;

import static probe.Probe.print;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;

public class OldToYoung {
  static Object staticField;
  Object field;
  volatile Object volatileField;
  static Object garbage;

  public static void main(String[] args) throws Exception {
    OldToYoung old = new OldToYoung();
    Object[] small = new Object[4];
    Object[] large = new Object[100_000];
    AtomicReference<Object> atomic = new AtomicReference<>();
    AtomicReferenceArray<Object> atomics = new AtomicReferenceArray<>(2);
    OldToYoung reflected = new OldToYoung();
    Field field = OldToYoung.class.getDeclaredField("field");
    for (int round = 0; round < 4; round++) {
      if (round % 2 == 0) System.gc();
      staticField = new int[] {round};
      old.field = new int[] {round + 1};
      old.volatileField = new int[] {round + 2};
      small[round] = new int[] {round + 3};
      large[99_999] = new int[] {round + 4};
      System.arraycopy(new Object[] {new int[] {5}, new int[] {round}}, 0, large, 50_047, 2);
      Arrays.fill(large, 1000, 1300, new int[] {round + 6});
      atomic.compareAndSet(atomic.get(), new int[] {round + 7});
      atomics.getAndSet(1, new int[] {round + 8});
      field.set(reflected, new int[] {round + 9});
      for (int i = 0; i < 20_000; i++) garbage = new int[i % 2 == 0 ? 1 : 500];
      print(staticField, old.field, old.volatileField, small, large[99_999], large[50_048],
          large[1299], atomic.get(), atomics.get(1), reflected.field);
    }
  }
}
