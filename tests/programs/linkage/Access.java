package linkage;

import static probe.Probe.eval;
import static probe.Probe.print;

import linkage.other.Library;
import linkage.other.Retired;

public class Access {
  static class Heir extends Library {
    int inherited() {
      return becomesProtected() + staticProtected;
    }
  }

  static class RetiredHeir extends Retired {}

  public static void main(String[] args) {
    Library library = new Library();
    for (int i = 0; i < 2; i++) {
      eval(() -> library.becomesPrivate);
      eval(() -> library.becomesFinal = 1);
      eval(() -> Library.staticFinal = "x");
      eval(() -> Library.staticProtected);
      eval(() -> library.becomesPackagePrivate(1, "s"));
      eval(() -> library.becomesProtected());
      eval(() -> new Library(1));
      eval(() -> new Retired());
      eval(() -> new Retired[0]);
    }
    eval(() -> new RetiredHeir());
    print(new Heir().inherited(), library.becomesFinal);
  }
}
