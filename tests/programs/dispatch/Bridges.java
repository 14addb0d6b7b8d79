package dispatch;

import static probe.Probe.eval;
import static probe.Probe.frames;
import static probe.Probe.print;

import java.util.function.Supplier;

public class Bridges {
  static class Box<T> {
    T get() {
      return null;
    }

    String put(T value) {
      return "Box";
    }
  }

  static class TextBox extends Box<String> implements Comparable<TextBox>, Supplier<String> {
    @Override
    public String get() {
      return "text";
    }

    @Override
    String put(String value) {
      return frames(new Throwable(), 2);
    }

    @Override
    public int compareTo(TextBox other) {
      return 7;
    }
  }

  @SuppressWarnings({"unchecked", "rawtypes"})
  public static void main(String[] args) {
    Box raw = new TextBox();
    print(raw.get(), ((Supplier) raw).get(), raw.put("x"), ((Comparable) raw).compareTo(raw));
    eval(() -> raw.put(1));
    eval(() -> ((Comparable) raw).compareTo("x"));
  }
}
