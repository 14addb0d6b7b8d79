package linkage;

abstract class Parent {
  abstract String method();
}

interface Face {
  String call(int x);
}

class Former {
  public String call(int x) {
    return "not an implementation";
  }
}

class NarrowedBase {
  String call(int x) {
    return "not public";
  }
}

interface Second {
  default String shared() {
    return "second";
  }
}
