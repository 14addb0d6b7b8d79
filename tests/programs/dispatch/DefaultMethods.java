package dispatch;

import static probe.Probe.print;

public class DefaultMethods {
  interface Top {
    default String who() {
      return "Top " + helper();
    }

    private String helper() {
      return "helper of " + getClass().getSimpleName();
    }

    static String make() {
      return "static";
    }
  }
  interface Left extends Top {
    @Override
    default String who() {
      return "Left " + Top.super.who();
    }
  }
  interface Right extends Top {}
  interface Again extends Left {
    @Override String who();
  }

  static class Diamond implements Right, Left, Top {}

  static class OnlyRight implements Right {}

  static class MoreSpecific extends OnlyRight implements Left {}

  static class ViaSuper extends MoreSpecific {
    @Override
    public String who() {
      return "super " + super.who();
    }
  }

  static class Unrelated {
    public String who() {
      return "class wins";
    }
  }

  static class ClassWins extends Unrelated implements Again {}

  static class Chooses implements Left, Right {
    @Override
    public String who() {
      return "chose " + Left.super.who();
    }
  }

  public static void main(String[] args) {
    Again lambda = () -> "lambda";
    for (Top top : new Top[] {new Diamond(), new OnlyRight(), new MoreSpecific(), new ViaSuper(),
             new ClassWins(), new Chooses(), lambda}) {
      print(top.who(), "|", top instanceof OnlyRight byClass ? byClass.who() : Top.make());
    }
  }
}
