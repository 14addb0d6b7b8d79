// Lambdas and method references: capture, conversions, identity, names and frames.
package invoke;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;

public class Lambdas {
  interface Marker {}

  interface Source {
    Object get();
  }

  interface TextSource {
    String get();
  }

  interface BothSources extends Source, TextSource {}

  interface Noisy {
    Object LOADED = say("Noisy initialised");

    void run();

    default Supplier<String> secretly() {
      return this::secret;
    }

    private String secret() {
      return "private interface method";
    }

    static int twice(int value) {
      return 2 * value;
    }
  }

  static class Late {
    static {
      say("Late initialised");
    }

    static int one() {
      return 1;
    }
  }

  static class Base {
    String name() {
      return "base";
    }
  }

  static class Derived extends Base {
    private Derived() {}

    @Override
    String name() {
      Supplier<String> inherited = super::name;
      return "derived from " + inherited.get();
    }
  }

  private final int field = 40;

  static Object say(Object what) {
    System.out.println(what);
    return what;
  }

  static double half(double value) {
    return value / 2;
  }

  static <T> T same(T value) {
    return value;
  }

  static Runnable constant() {
    return () -> {};
  }

  static Supplier<String> capture(boolean z, byte b, char c, short s, long j, float f, double d) {
    return () -> z + " " + b + c + s + " " + j + " " + f + " " + d;
  }

  static void attempt(Runnable action) {
    try {
      action.run();
    } catch (ClassCastException e) {
      say(e);
    } catch (NullPointerException e) {
      say(e.getClass() + " " + e.getMessage());
    }
  }

  @SuppressWarnings({"unchecked", "rawtypes"})
  static void conversions() {
    IntToDoubleFunction widened = Lambdas::half;
    Function<Integer, Double> unboxed = Lambdas::half;
    ToLongFunction<Character> fromChar = Lambdas::same;
    IntFunction<Object> boxed = Lambdas::same;
    IntUnaryOperator generic = Lambdas::same;
    DoubleSupplier result = Late::one;
    Consumer<Long> dropped = Long::reverse;
    say("linked");
    dropped.accept(1L);
    say(widened.applyAsDouble(3) + " " + unboxed.apply(5) + " " + boxed.apply(7));
    say(generic.applyAsInt(9) + " " + result.getAsDouble());
    attempt(() -> say(fromChar.applyAsLong('a')));
    attempt(() -> unboxed.apply(null));
    attempt(() -> ((Function) unboxed).apply("text"));
    ToIntFunction<String> length = String::length;
    attempt(() -> length.applyAsInt(null));
  }

  static void references() {
    Supplier<Base> constructor = Derived::new;
    Function<Base, String> virtual = Base::name;
    IntFunction<int[][]> array = int[][] ::new;
    Function<int[], int[]> clone = int[] ::clone;
    BiFunction<String, String, List<String>> variadic = Arrays::asList;
    Function<List<String>, String> objectMethod = List::toString;
    IntUnaryOperator interfaceStatic = Noisy::twice;
    say(virtual.apply(constructor.get()) + array.apply(3).length + clone.apply(new int[2]).length);
    say(objectMethod.apply(variadic.apply("a", "b")));
    Noisy noisy = () -> {};
    say(noisy.secretly().get() + interfaceStatic.applyAsInt(4));
    BothSources both = () -> "bridged";
    say(((Source) both).get() + " " + ((TextSource) both).get());
  }

  void shapes() {
    say(constant() == constant());
    LongSupplier bound = () -> field + 2;
    Class<?> type = bound.getClass();
    say(bound.getAsLong() + " " + type.getName().replaceAll("\\d+/0x\\p{XDigit}{16}", "N"));
    say(type.isHidden() + " " + type.isSynthetic() + " " + type.getModifiers());
    say(type.getNestHost() + " " + type.getCanonicalName() + " " + type.getPackageName());
    say(type.getProtectionDomain() == Lambdas.class.getProtectionDomain());
    say(Arrays.stream(type.getDeclaredMethods()).map(Method::getName).toList());
    say(type.getDeclaredFields()[0].getName() + " " + type.getDeclaredConstructors().length);
    Runnable marked = (Runnable & Marker) () -> {};
    say(marked instanceof Marker);
    List<String> frames = new ArrayList<>();
    Runnable tracer =
        () -> Arrays.stream(new Error().getStackTrace()).forEach(f -> frames.add(f.toString()));
    tracer.run();
    say(frames);
  }

  public static void main(String[] args) {
    say(capture(true, (byte) -1, 'é', (short) -2, 1L << 40, 0.5f, -0.25).get());
    conversions();
    references();
    new Lambdas().shapes();
  }
}
