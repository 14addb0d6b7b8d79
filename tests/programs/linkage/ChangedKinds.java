package linkage;

import static probe.Probe.eval;
import static probe.Probe.exec;

public class ChangedKinds {
  static class ExtendsIt extends BecomesInterface {}

  static class ImplementsIt implements BecomesClass {}

  static class ExtendsFinal extends BecomesFinal {}

  static class ExtendsSealed extends BecomesSealed {}

  static class OverridesFinal extends Flipped {
    @Override
    void becomesFinal() {}
  }

  static BecomesInterface oldClass;
  static BecomesClass oldInterface;

  public static void main(String[] args) {
    Flipped flipped = new Flipped();
    eval(() -> flipped.instanceField);
    eval(() -> Flipped.staticField);
    exec(() -> flipped.instanceMethod(1));
    exec(() -> Flipped.staticMethod("s"));
    exec(() -> oldClass.call());
    exec(() -> oldInterface.call());
    eval(() -> new BecomesInterface());
    eval(() -> new BecomesAbstract());
    eval(() -> new ExtendsIt());
    eval(() -> new ImplementsIt());
    eval(() -> new ExtendsFinal());
    eval(() -> new ExtendsSealed());
    eval(() -> new OverridesFinal());
  }
}

class Flipped {
  int instanceField;
  static int staticField;

  void instanceMethod(int x) {}

  static void staticMethod(String s) {}

  void becomesFinal() {}
}

class BecomesInterface {
  void call() {}
}

interface BecomesClass {
  default void call() {}
}

class BecomesAbstract {}

class BecomesFinal {}

class BecomesSealed {}
