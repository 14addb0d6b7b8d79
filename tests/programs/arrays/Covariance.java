package arrays;

import static probe.Probe.exec;
import static probe.Probe.print;

import java.io.Serializable;

public class Covariance {
  static void store(Object[] array, Object value) {
    array[0] = value;
  }

  public static void main(String[] args) {
    Object[][] arrays = {new Object[1], new Number[1], new Comparable<?>[1], new Serializable[1],
        new Object[1][], new int[1][], new CharSequence[1][]};
    Object[] values = {null, 1, "s", new int[0], new String[0], new int[0][]};
    for (Object[] array : arrays) {
      for (Object value : values) exec(() -> store(array, value));
    }
    exec(() -> store(new String[0], 1));
    for (Object o : new Object[] {
             new int[0], new int[0][], new String[0], new String[0][], new Runnable[0], null}) {
      print(o instanceof Object[], o instanceof Object[][], o instanceof int[], o instanceof long[],
          o instanceof Cloneable, o instanceof Cloneable[], o instanceof Serializable[],
          o instanceof Comparable<?>[], o instanceof CharSequence[][]);
    }
  }
}
