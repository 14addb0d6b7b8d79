package linkage;

class Flipped {
  static int instanceField;
  int staticField;

  static void instanceMethod(int x) {}

  void staticMethod(String s) {}

  final void becomesFinal() {}
}

interface BecomesInterface {
  void call();
}

class BecomesClass {
  public void call() {}

}

abstract class BecomesAbstract {}

final class BecomesFinal {}

sealed class BecomesSealed {}

final class Permitted extends BecomesSealed {}
