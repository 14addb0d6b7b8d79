package reflection;

import static probe.Probe.eval;
import static probe.Probe.exec;
import static probe.Probe.print;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;

public class Invocation {
  interface Greeter {
    default String greet() {
      return "default";
    }
  }

  static class Target implements Greeter {
    private static final int CONSTANT = Integer.parseInt("1");
    private final short narrow = Short.parseShort("2");

    Target() {}

    Target(String message) {
      throw new IllegalStateException(message);
    }

    static double sum(byte b, char c, long j, float f, double d) {
      return b + c + j + f + d;
    }

    private boolean negate(boolean value) {
      return !value;
    }
  }

  record Frozen(int value) {}

  static void calls() throws Exception {
    Method sum = Target.class.getDeclaredMethod(
        "sum", byte.class, char.class, long.class, float.class, double.class);
    double total = 0;
    for (int i = 0; i < 40; i++) total += (Double) sum.invoke(null, (byte) -1, 'a', i, 1L, 0.5f);
    Method negate = Target.class.getDeclaredMethod("negate", boolean.class);
    print(total, negate.invoke(new Target(), true));
    print(Greeter.class.getMethod("greet").invoke(new Target()));
    eval(() -> negate.invoke(new Target(), 1));
    eval(() -> negate.invoke(new Target(), (Object) null));
    eval(() -> negate.invoke(new Target()));
    eval(() -> negate.invoke("text", true));
    eval(() -> Target.class.getDeclaredConstructor(String.class).newInstance("refused"));
    eval(() -> Number.class.getConstructor().newInstance());
    eval(() -> String.class.getDeclaredMethod("coder").invoke(""));
  }

  static void fields() throws Exception {
    Target target = new Target();
    Field narrow = Target.class.getDeclaredField("narrow");
    exec(() -> narrow.set(target, (short) 3));
    narrow.setAccessible(true);
    narrow.set(target, (byte) -4);
    print(target.narrow, narrow.getDouble(target));
    exec(() -> narrow.setInt(target, 5));
    for (Field field : List.of(
             Target.class.getDeclaredField("CONSTANT"), Frozen.class.getDeclaredField("value"))) {
      field.setAccessible(true);
      exec(() -> field.set(new Frozen(1), 2));
    }
  }

  static void arrays() {
    Object grid = Array.newInstance(char[].class, 2, 1);
    print(grid.getClass(), grid, Array.getDouble(new char[] {'a'}, 0));
    exec(() -> Array.set(grid, 0, "text"));
    exec(() -> Array.setLong(new int[1], 0, 1));
    exec(() -> Array.set(new int[1], 0, null));
    eval(() -> Array.get(grid, 2));
    eval(() -> Array.getInt(grid, 0));
    eval(() -> Array.getLength("text"));
    eval(() -> Array.newInstance(void.class, 1));
    eval(() -> Array.newInstance(int.class, 1, -1));
  }

  public static void main(String[] args) throws Exception {
    calls();
    fields();
    arrays();
  }
}
