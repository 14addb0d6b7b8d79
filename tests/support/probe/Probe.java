package probe;

import java.util.Arrays;

/** Printing helpers for the test programs. They lean on as little of the library as they can. */
public final class Probe {
  /** Like Runnable, but it may throw anything. */
  public interface Action {
    void run() throws Throwable;
  }
  public interface Expression {
    Object value() throws Throwable;
  }
  public interface ThreadBody {
    void run(int index) throws Throwable;
  }

  private Probe() {}

  /** Prints the values on one line, and arrays by their elements. */
  public static void print(Object... values) {
    StringBuilder line = new StringBuilder();
    for (Object value : values) {
      String bracketed = Arrays.deepToString(new Object[] {value});
      if (line.length() > 0) line.append(' ');
      line.append(bracketed, 1, bracketed.length() - 1);
    }
    System.out.println(line);
  }

  /** Prints the expression's value, or what it throws with all causes. */
  public static void eval(Expression expression) {
    try {
      print(new Object[] {expression.value()});
    } catch (Throwable thrown) {
      print("threw", thrown);
      for (Throwable cause = thrown.getCause(); cause != null; cause = cause.getCause()) {
        print("  caused by", cause);
      }
    }
  }

  /** Prints "ok", or what the action throws. */
  public static void exec(Action action) {
    eval(() -> {
      action.run();
      return "ok";
    });
  }

  /** The method and line of the topmost frames. */
  public static String frames(Throwable thrown, int count) {
    StringBuilder text = new StringBuilder();
    StackTraceElement[] trace = thrown.getStackTrace();
    for (int i = 0; i < Math.min(count, trace.length); i++) {
      if (i > 0) text.append(" < ");
      text.append(trace[i].getMethodName()).append(':').append(trace[i].getLineNumber());
    }
    return text.toString();
  }

  /** Folds a value into a checksum. */
  public static long mix(long checksum, long value) {
    long product = (checksum ^ value) * 0x9e3779b97f4a7c15L + 1;
    return product ^ (product >>> 29);
  }

  /** Runs the body in several threads at once, and waits for them all. */
  public static void inThreads(int count, ThreadBody body) throws InterruptedException {
    Thread[] threads = new Thread[count];
    for (int i = 0; i < count; i++) {
      int index = i;
      threads[i] = new Thread(() -> {
        try {
          body.run(index);
        } catch (Throwable thrown) {
          thrown.printStackTrace(System.out);
        }
      });
      threads[i].start();
    }
    for (Thread thread : threads) thread.join();
  }
}
