package yardstick;

/** Throws and catches: with stack traces, without them, through finally blocks, and from the VM. */
final class Exceptions extends Program {
  static final class Rejected extends Exception {
    private static final long serialVersionUID = 1;
    final int code;

    Rejected(int code, boolean withTrace) {
      super(null, null, false, withTrace);
      this.code = code;
    }
  }

  private final int[] limits = {3, 1, 4, 1, 5, 9, 2, 6};
  private long cleanUps;

  Exceptions() {
    super(3957967162710244751L);
  }

  private int descend(int depth, int value) throws Rejected {
    if (depth == 0) {
      if (value % 3 == 0) throw new Rejected(value, value % 4 == 0);
      return value;
    }
    try {
      return descend(depth - 1, value) + 1;
    } finally {
      cleanUps++;
    }
  }

  private int lookUp(int value) {
    try {
      return 1000 / (value % 50) + limits[value % 9];
    } catch (ArithmeticException | ArrayIndexOutOfBoundsException failure) {
      return -1;
    }
  }

  private static int parse(String text) {
    try {
      return Integer.parseInt(text);
    } catch (NumberFormatException failure) {
      return failure.getMessage().length();
    }
  }

  @Override
  long run() {
    cleanUps = 0;
    long checksum = 0;
    for (int i = 0; i < 20_000; i++) {
      try {
        checksum += descend(i % 7, i);
      } catch (Rejected rejected) {
        checksum -= rejected.code;
      }
      checksum = mix(checksum, lookUp(i) + parse(i % 16 == 0 ? "12x" : "123"));
    }
    return mix(checksum, cleanUps);
  }
}
