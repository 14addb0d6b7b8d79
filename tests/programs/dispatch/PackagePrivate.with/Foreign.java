package dispatch.other;

import dispatch.PackagePrivate;

public class Foreign {
  public static class Shadow extends PackagePrivate.Base {
    public String who() {
      return "Shadow";
    }

    @Override
    protected String guarded() {
      return "Shadow " + super.guarded();
    }
  }

  public static class Deeper extends Shadow {
    @Override
    public String who() {
      return "Deeper";
    }
  }

  public static class Transitive extends PackagePrivate.Widened {
    @Override
    public String who() {
      return "Transitive";
    }
  }
}
