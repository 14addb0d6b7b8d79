// status: 1
// stderr: compare
package process;

import static probe.Probe.print;

import java.io.IOException;
import java.io.UncheckedIOException;

public class Uncaught {
  static void fail() throws IOException {
    throw new IOException("caf\u00e9");
  }

  public static void main(String[] args) throws Exception {
    Thread worker = new Thread(() -> print(args[0]), "worker");
    worker.start();
    worker.join();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> print("hook")));
    try {
      fail();
    } catch (IOException e) {
      throw new UncheckedIOException("wrapped", e);
    }
  }
}
