package process;

import static probe.Probe.exec;
import static probe.Probe.print;

public class ShutdownHooks {
  public static void main(String[] args) {
    Runtime runtime = Runtime.getRuntime();
    Thread removed = new Thread(() -> print("never"));
    runtime.addShutdownHook(removed);
    runtime.addShutdownHook(new Thread(() -> {
      print("hook");
      exec(() -> runtime.addShutdownHook(new Thread()));
    }));
    print(runtime.removeShutdownHook(removed));
    Thread main = Thread.currentThread();
    new Thread(() -> {
      exec(main::join);
      print("outlived main", main.getState());
    }).start();
  }
}
