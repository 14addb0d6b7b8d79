// status: 3
package process;

import static probe.Probe.print;

public class ExitFromThread {
  static volatile long turns;

  public static void main(String[] args) {
    new Thread(() -> {
      while (turns == 0) Thread.yield();
      print("exiting");
      System.exit(3);
    }).start();
    while (true) turns++;
  }
}
