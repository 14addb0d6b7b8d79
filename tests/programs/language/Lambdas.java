package language;

import static probe.Probe.print;

import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

public class Lambdas {
  private int state = 1;
  interface Marker {}
  interface Generic<T> {
    T make(T seed);
  }
  interface Specific {
    String make(String seed);
  }
  interface Both extends Generic<String>, Specific {}

  static Runnable stateless() {
    return () -> {};
  }

  IntSupplier counter() {
    return () -> state++;
  }

  static Supplier<String> capture(
      byte b, long l, char c, double d, float f, boolean z, short s, int[] a) {
    return () -> b + " " + l + " " + c + " " + d + " " + f + " " + z + " " + s + " " + a[0];
  }

  public static void main(String[] args) {
    print(stateless() == stateless(),
        capture((byte) -1, 1L << 40, 'c', 0.5, 1.5f, true, (short) -2, new int[] {3}).get());
    IntSupplier counter = new Lambdas().counter();
    print(counter.getAsInt(), counter.getAsInt());
    Function<Integer, Function<Long, DoubleUnaryOperator>> curried = a -> b -> c -> a * b + c;
    print(curried.apply(2).apply(3L).applyAsDouble(0.5),
        Function.<String>identity().andThen(String::length).apply("four"));
    Object marked = (Runnable & Marker & Serializable) () -> {};
    print(
        marked instanceof Marker, marked instanceof Serializable, counter instanceof Serializable);
    Both both = seed -> seed + "!";
    Generic<String> generic = both;
    Specific specific = both;
    print(generic.make("a"), specific.make("b"));
    Class<?> type = counter.getClass();
    print(type.isSynthetic(), type.isHidden(),
        type.getName().startsWith("language.Lambdas$$Lambda"), type.getInterfaces(),
        type.getNestHost());
  }
}
