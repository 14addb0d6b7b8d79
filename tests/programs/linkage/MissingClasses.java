// remove: linkage.MissingClasses$Gone
// remove: linkage.MissingClasses$GoneFace
// A missing class fails only where it is used, and in the same way each time.
package linkage;

import static probe.Probe.eval;
import static probe.Probe.exec;
import static probe.Probe.print;

public class MissingClasses {
  static class Gone {
    static int field;

    static void method() {}
  }

  interface GoneFace {}

  static class Heir extends Gone {}

  static class Implementer implements GoneFace {}

  static Gone unused;

  static int mentions(Gone parameter, boolean use) {
    return use ? Gone.field : 1;
  }

  public static void main(String[] args) {
    Object none = null;
    Object some = args;
    print(mentions(null, false), unused == null, none instanceof Gone, (Gone) none == null);
    for (int i = 0; i < 2; i++) {
      eval(() -> mentions(null, true));
      exec(() -> Gone.method());
      eval(() -> new Gone());
      eval(() -> new Gone[0]);
      eval(() -> Gone.class);
      eval(() -> some instanceof Gone);
      eval(() -> new Heir());
      eval(() -> new Implementer());
    }
    eval(() -> Class.forName("linkage.MissingClasses$Gone"));
    eval(() -> Class.forName("linkage/MissingClasses"));
    eval(() -> MissingClasses.class.getDeclaredFields());
  }
}
