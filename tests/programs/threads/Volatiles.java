package threads;

import static probe.Probe.inThreads;
import static probe.Probe.print;

public class Volatiles {
  static volatile boolean stop;
  static volatile long wide;
  static volatile int turn;
  static int plain;
  static volatile boolean wantsA;
  static volatile boolean wantsB;

  // Peterson's lock holds only if a volatile store is ordered before a later volatile load.
  static void exclusively(int self) {
    if (self == 0) wantsA = true;
    if (self == 1) wantsB = true;
    turn = 1 - self;
    while ((self == 0 ? wantsB : wantsA) && turn != self) Thread.yield();
    plain++;
    if (self == 0) wantsA = false;
    if (self == 1) wantsB = false;
  }

  public static void main(String[] args) throws Exception {
    inThreads(2, thread -> {
      for (int i = 0; i < 300; i++) exclusively(thread);
    });
    print(plain);
    inThreads(2, thread -> {
      for (int i = 0; thread == 0 && i < 200_000; i++) wide = ~wide;
      if (thread == 0) stop = true;
      while (!stop) {
        long seen = wide;
        if (seen != 0 && seen != -1) print("torn", seen);
      }
    });
    print(wide);
  }
}
