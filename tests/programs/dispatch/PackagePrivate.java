// A package-private method is overridden only from its own package, or through an override there.
package dispatch;

import static probe.Probe.print;

import dispatch.other.Foreign;

public class PackagePrivate {
  public static class Base {
    String who() {
      return "Base";
    }

    protected String guarded() {
      return "Base.guarded";
    }
  }

  public static class Widened extends Base {
    @Override
    public String who() {
      return "Widened";
    }
  }

  static class BackHome extends Foreign.Shadow {
    @Override
    public String who() {
      return "BackHome";
    }
  }

  public static void main(String[] args) {
    for (Base base : new Base[] {new Base(), new Foreign.Shadow(), new BackHome(), new Widened(),
             new Foreign.Transitive(), new Foreign.Deeper()}) {
      print(base.who(), base.guarded(), base instanceof Foreign.Shadow shadow ? shadow.who() : "-");
    }
  }
}
