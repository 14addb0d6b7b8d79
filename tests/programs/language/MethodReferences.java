package language;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.util.Random;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongConsumer;
import java.util.function.ToLongFunction;

public class MethodReferences extends Random {
  private static final long serialVersionUID = 1;

  static long widen(long value) {
    return value << 32;
  }

  static double real(double value) {
    return value / 2;
  }

  static int count(String... values) {
    return values.length;
  }

  private String own() {
    return "private";
  }

  IntSupplier inherited() {
    setSeed(1);
    return super::nextInt;
  }

  static <A, R> void apply(Function<A, R> function, A argument) {
    eval(() -> function.apply(argument));
  }

  @SuppressWarnings({"unchecked", "rawtypes"})
  public static void main(String[] args) {
    apply((Function<Integer, Long>) MethodReferences::widen, 1);
    apply((Function<Character, Object>) MethodReferences::widen, 'a');
    apply((Function<Float, Double>) MethodReferences::real, 3f);
    apply((Function<Long, Number>) MethodReferences::real, null);
    apply(MethodReferences::count, "one");
    apply(MethodReferences::own, new MethodReferences());
    apply(CharSequence::length, new StringBuilder("abc"));
    apply(String::length, (String) null);
    apply("prefix " ::concat, "suffix");
    apply(StringBuilder::new, "built");
    apply(int[][] ::new, 2);
    apply(int[] ::clone, new int[] {1});
    Function<String, Integer> typed = Integer::parseInt;
    apply((Function) typed, 5);
    IntToDoubleFunction widened = Math::abs;
    ToLongFunction<String> unboxed = Integer::valueOf;
    LongConsumer dropped = MethodReferences::widen;
    dropped.accept(1);
    print(widened.applyAsDouble(-3), unboxed.applyAsLong("-9"),
        new MethodReferences().inherited().getAsInt());
  }
}
