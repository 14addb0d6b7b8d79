package threads;

import static probe.Probe.exec;
import static probe.Probe.print;

public class Stopping {
  @SuppressWarnings("deprecation")
  public static void main(String[] args) throws Exception {
    exec(() -> Thread.currentThread().stop());
    Thread unborn = new Thread(() -> print("runs"));
    unborn.stop();
    print(unborn.getState());
    unborn.start();
    unborn.join();
    unborn.stop();
    print(unborn.getState());
  }
}
