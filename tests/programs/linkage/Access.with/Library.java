package linkage.other;

public class Library {
  public int becomesPrivate;
  public int becomesFinal;
  public static Object staticFinal;
  public static int staticProtected;

  public Library() {}

  public Library(int becomesPrivate) {}

  public int becomesPackagePrivate(int a, String b) {
    return 0;
  }

  public int becomesProtected() {
    return 0;
  }
}
