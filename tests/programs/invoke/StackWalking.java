// StackWalker: batches, options, callers and frame details.
package invoke;

import java.lang.StackWalker.Option;
import java.lang.StackWalker.StackFrame;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

public class StackWalking {
  static final StackWalker WALKER = StackWalker.getInstance(Option.RETAIN_CLASS_REFERENCE);

  static class Other {
    Other(long unused) {
      StackFrame top = WALKER.walk(Stream::findFirst).orElseThrow();
      System.out.println(
          top + " " + top.getMethodType() + top.getDescriptor() + top.getLineNumber());
      System.out.println(top.getDeclaringClass() + " " + WALKER.getCallerClass());
    }
  }

  static long depth(int levels) {
    return levels == 0 ? WALKER.walk(Stream::count) : depth(levels - 1);
  }

  public static List<String> names(Set<Option> options) {
    return StackWalker.getInstance(options).walk(s -> s.map(StackFrame::getMethodName).toList());
  }

  public static void main(String[] args) throws Exception {
    new Other(0);
    System.out.println(depth(0) + " " + depth(700));
    for (Set<Option> options : List.of(Set.<Option>of(), Set.of(Option.SHOW_REFLECT_FRAMES))) {
      System.out.println(StackWalking.class.getMethod("names", Set.class).invoke(null, options));
    }
    Supplier<List<String>> hidden = () -> names(Set.of(Option.SHOW_HIDDEN_FRAMES));
    Supplier<List<String>> plain = () -> names(Set.of());
    System.out.println(hidden.get() + " " + plain.get());
    try {
      WALKER.getCallerClass();
    } catch (IllegalCallerException e) {
      System.out.println(e);
    }
    try {
      WALKER.walk(frames -> frames).count();
    } catch (IllegalStateException e) {
      System.out.println(e);
    }
  }
}
