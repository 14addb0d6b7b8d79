// A collection must be able to stop threads in loops that neither call nor allocate.
package tiers;

import static probe.Probe.print;

import java.util.Arrays;

public class Safepoints {
  static volatile boolean done;
  static volatile int sink;

  static void spin() {
    int x = 1;
    while (!done) x = x * 31 + 7;
    sink = x;
  }

  static void countForever() {
    int x = 1;
    for (long i = 0; i < Long.MAX_VALUE; i++) x = x * x + (int) i;
    sink = x;
  }

  public static void main(String[] args) throws Exception {
    Thread counter = new Thread(Safepoints::countForever);
    Thread spinner = new Thread(Safepoints::spin);
    counter.setDaemon(true);
    counter.start();
    spinner.start();
    for (int i = 0; i < 4; i++) {
      Thread.sleep(15);
      System.gc();
    }
    while (Arrays.stream(counter.getStackTrace())
            .noneMatch(f -> f.getMethodName().equals("countForever")))
      Thread.yield();
    done = true;
    spinner.join();
    print("stopped and resumed");
  }
}
