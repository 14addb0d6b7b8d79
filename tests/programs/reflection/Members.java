package reflection;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.io.IOException;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

public class Members {
  abstract static class Sample<K extends Comparable<? super K> & Serializable>
      implements Supplier<K[]> {
    public volatile long zebra;
    static final String APPLE = "a";
    protected transient Map<K, ? super int[]> mango;
    private boolean banana;

    protected <T> Sample(T first, long... rest) throws IOException, InterruptedException {}

    @Override
    public synchronized K[] get() {
      return null;
    }

    static native <E extends Exception> void rethrow(E[] errors, int... rest) throws E;
  }

  enum Color {
    RED {
    },

    GREEN
  }

  record Point<T>(int y, List<T> x, double... rest) {
    Point {}
  }

  static void describe(Class<?> type) {
    print(type.toGenericString(), type.getGenericSuperclass(), type.getGenericInterfaces());
    for (Field field : type.getDeclaredFields())
      print(field.toGenericString(), field.getModifiers());
    Stream.concat(Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
        .map(member
            -> member.toGenericString() + " " + member.getModifiers() + " "
                + Arrays.toString(member.getParameters()))
        .sorted()
        .forEach(System.out::println);
  }

  public static void main(String[] args) {
    for (Class<?> type : List.of(Sample.class, Color.class, Point.class, Optional.class,
             Comparable.class, int.class, String[][].class)) {
      describe(type);
    }
    for (RecordComponent part : Point.class.getRecordComponents()) {
      print(part, part.getGenericSignature(), part.getAccessor());
    }
    print(Color.class.getEnumConstants(), String.class.getRecordComponents());
    print(ArrayList.class.getMethods().length, int[].class.getMethods().length);
    eval(() -> Sample.class.getMethod("rethrow", int.class));
    eval(() -> Sample.class.getField("banana"));
    eval(() -> Class.class.getDeclaredField("classLoader"));
  }
}
