// status: 1
// stderr: compare
package process;

import static probe.Probe.print;

public class UncaughtHandlers {
  public static void main(String[] args) throws Exception {
    Thread own = new Thread(() -> { throw new IllegalStateException("own"); }, "first");
    own.setUncaughtExceptionHandler((thread, e) -> print(thread.getName(), thread.isAlive(), e));
    own.start();
    own.join();
    Thread.setDefaultUncaughtExceptionHandler((thread, e) -> {
      print("default", thread.getName(), e);
      throw new ArithmeticException("from the handler");
    });
    throw new Error("last");
  }
}
