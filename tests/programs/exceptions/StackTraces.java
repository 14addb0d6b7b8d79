package exceptions;

import static probe.Probe.frames;
import static probe.Probe.print;

import java.util.Optional;
import java.util.function.Supplier;

public class StackTraces {
  static class Custom extends RuntimeException {
    private static final long serialVersionUID = 1;

    Custom() {
      super("custom");
    }

    @Override
    public synchronized Throwable fillInStackTrace() {
      return super.fillInStackTrace();
    }
  }

  static class Holder {
    static final Throwable IN_INITIALIZER = new Throwable();
    final Throwable inConstructor = new Throwable();
  }

  static Throwable deep(int depth) {
    return depth == 0 ? new Custom() : deep(depth - 1);
  }

  static Throwable refill(Throwable thrown) {
    return thrown.fillInStackTrace();
  }

  public static void main(String[] args) {
    deep(2).printStackTrace(System.out);
    print(frames(new Holder().inConstructor, 9), "|", frames(Holder.IN_INITIALIZER, 9));
    print(frames(refill(deep(3)), 9), deep(2000).getStackTrace().length);
    Supplier<Throwable> lambda = () -> deep(0);
    Supplier<Throwable> reference = Throwable::new;
    print(frames(lambda.get(), 9), "|", frames(reference.get(), 9));
    try {
      Optional.of("x").map(Integer::parseInt).get();
    } catch (NumberFormatException e) {
      RuntimeException outer = new RuntimeException("outer", e);
      outer.addSuppressed(deep(1));
      outer.printStackTrace(System.out);
    }
    try {
      System.arraycopy(args, 0, args, 0, 1);
    } catch (IndexOutOfBoundsException e) {
      e.printStackTrace(System.out);
    }
    print((Object) Thread.currentThread().getStackTrace());
    StackTraceElement top = deep(0).getStackTrace()[0];
    print(top.getClassLoaderName(), top.getModuleName(), top.getFileName(), top.isNativeMethod());
  }
}
