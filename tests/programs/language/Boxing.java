package language;

import static probe.Probe.eval;
import static probe.Probe.print;

public class Boxing {
  static boolean shared(int value) {
    Integer a = value, b = value;
    return a == b;
  }

  static String pick(long value) {
    return "long";
  }

  static String pick(Object value) {
    return value.getClass().getSimpleName();
  }

  public static void main(String[] args) {
    int identical = 0;
    for (int i = -300; i < 300; i++) identical += shared(i) ? 1 : 0;
    print(identical, Long.valueOf(127) == Long.valueOf(127),
        Character.valueOf('a') == Character.valueOf('a'));
    print(pick(1), pick(Integer.valueOf(1)), pick(1f),
        pick(args.length == 0 ? Integer.valueOf(1) : Double.valueOf(2)));
    print(Double.valueOf(Double.NaN).equals(Double.NaN), Double.valueOf(0).equals(-0d),
        Long.valueOf(1).equals(1), Long.hashCode(-1L << 20), Boolean.TRUE.hashCode());
    Long sum = 0L;
    for (Short i = 0; i < 1000; i++) sum += i;
    print(sum);
    Boolean unknown = null;
    eval(() -> unknown ? 1 : 2);
  }
}
