package language;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.util.List;
import java.util.TreeSet;

public class Records {
  record Empty() {}

  record All(boolean z, byte b, char c, short s, int i, long l, float f, double d, String text) {}

  record Range(int low, int high) implements Comparable<Range> {
    Range {
      if (low > high) throw new IllegalArgumentException(low + " > " + high);
    }
    Range(int only) {
      this(only, only);
    }
    @Override
    public int compareTo(Range other) {
      return low - other.low;
    }
  }

  record Holder<T>(T value) {}

  static All with(float f, double d, String text) {
    return new All(true, (byte) -1, '\u20ac', (short) -2, 3, 1L << 35, f, d, text);
  }

  public static void main(String[] args) {
    print(new Empty(), new Empty().hashCode(), new Empty().equals(new Empty()),
        new Empty().equals(null));
    All all = with(Float.NaN, 0d, null);
    print(all, all.hashCode(), all.equals(with(Float.NaN, 0d, null)),
        all.equals(with(Float.NaN, -0d, null)), all.equals(with(Float.NaN, 0d, "")),
        all.equals("all"));
    eval(() -> new Range(2, 1));
    print(new TreeSet<>(List.of(new Range(5), new Range(1, 9))),
        new Holder<>(new Holder<>(List.of(1))));
    print(new Holder<>(new int[0]).equals(new Holder<>(new int[0])), new Holder<>("a").hashCode());
    print(Range.class.isRecord(), Range.class.getRecordComponents(), Range.class.getSuperclass());
  }
}
