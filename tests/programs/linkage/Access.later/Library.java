package linkage.other;

public class Library {
  private int becomesPrivate;
  public final int becomesFinal = 1;
  public static final Object staticFinal = "";
  protected static int staticProtected = 2;

  public Library() {}

  private Library(int becomesPrivate) {}

  int becomesPackagePrivate(int a, String b) {
    return 0;
  }

  protected int becomesProtected() {
    return 3;
  }
}

class Retired {}
