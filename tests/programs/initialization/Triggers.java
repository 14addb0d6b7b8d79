package initialization;

import static probe.Probe.print;

public class Triggers {
  static class Quiet {
    static final int CONSTANT = 5;
    static {
      print("Quiet");
    }
  }

  static class Declares {
    static int field = 1;
    static {
      print("Declares");
    }

    static void method() {}
  }

  static class Inherits extends Declares {
    static {
      print("Inherits");
    }
  }

  static class Written {
    static int field = 1;
    static {
      print("Written", field);
    }
  }

  static class InLoop {
    static final long VALUE = Long.parseLong("9");
    static {
      print("InLoop");
    }
  }

  public static void main(String[] args) throws Exception {
    Object none = null;
    print(Quiet.CONSTANT, Quiet.class, new Quiet[1][1], none instanceof Quiet, (Quiet) none);
    print(Class.forName("initialization.Triggers$Quiet", false, Triggers.class.getClassLoader()));
    print(
        Class.forName("[Linitialization.Triggers$Quiet;"), Quiet.class.getDeclaredFields().length);
    print(Inherits.field);
    Inherits.method();
    Written.field = 2;
    print(Written.field);
    for (int i = 0; i < 30000; i++) {
      if (i == 29998) print("not yet");
      if (i == 29999) print(InLoop.VALUE);
    }
    Class.forName("initialization.Triggers$Inherits");
  }
}
