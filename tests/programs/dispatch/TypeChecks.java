// The hierarchy is deeper than a fixed display of superclasses.
package dispatch;

import static probe.Probe.eval;
import static probe.Probe.print;

public class TypeChecks {
  interface Early {}
  interface Late extends Early {}

  static class L1 {}

  static class L2 extends L1 implements Early {}

  static class L3 extends L2 {}

  static class L4 extends L3 {}

  static class L5 extends L4 {}

  static class L6 extends L5 {}

  static class L7 extends L6 {}

  static class L8 extends L7 {}

  static class L9 extends L8 implements Late {}

  static class L10 extends L9 {}

  static final class L11 extends L10 {}

  static class Aside extends L9 {}

  public static void main(String[] args) {
    for (Object o : new Object[] {null, "s", new L1(), new L7(), new L8(), new L10(), new L11(),
             new Aside(), new L11[0], new int[0]}) {
      print(o instanceof L1, o instanceof L7, o instanceof L8, o instanceof L9, o instanceof L10,
          o instanceof L11, o instanceof Early, o instanceof Late, o instanceof Early[],
          L9.class.isInstance(o));
      eval(() -> (L10) o != null);
      eval(() -> (Late[]) o != null);
      eval(() -> (CharSequence) o != null);
    }
    eval(() -> (Integer) (Object) "s");
    eval(() -> Integer.class.cast("s"));
  }
}
