// Serializable lambdas survive a round trip, and the others refuse it.
package invoke;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

public class SerializableLambdas implements Serializable {
  private static final long serialVersionUID = 1;

  interface Task<T, R> extends Function<T, R>, Serializable {}

  private String name = "outer";

  Task<String, String> bound() {
    return text -> name + text;
  }

  @SuppressWarnings("unchecked")
  static <T> T roundTrip(T value) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    Method replace = value.getClass().getDeclaredMethod("writeReplace");
    replace.setAccessible(true);
    System.out.println(replace.invoke(value));
    return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }

  public static void main(String[] args) throws Exception {
    long offset = 1L << 33;
    char unit = 'm';
    Task<Integer, String> capturing = value -> (value + offset) + "" + unit;
    Task<String, Integer> virtual = String::length;
    Task<List<String>, Integer> onInterface = List::size;
    Task<Integer, List<String>> constructor = ArrayList::new;
    System.out.println(roundTrip(capturing).apply(1));
    System.out.println(roundTrip(virtual).apply("four"));
    System.out.println(roundTrip(onInterface).apply(roundTrip(constructor).apply(3)));
    System.out.println(roundTrip(new SerializableLambdas().bound()).apply("!"));
    System.out.println(roundTrip((Supplier<String> & Serializable) () -> "cast").get());
    try {
      roundTrip((Runnable) () -> {});
    } catch (NotSerializableException e) {
      System.out.println(e.getMessage().replaceAll("\\d.*", ""));
    }
  }
}
