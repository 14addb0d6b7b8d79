package linkage;

import static probe.Probe.eval;
import static probe.Probe.exec;
import static probe.Probe.frames;
import static probe.Probe.print;

public class UnboundNatives {
  static native int absent(long a, String[] b);
  synchronized native void alsoAbsent();

  public static void main(String[] args) {
    UnboundNatives receiver = new UnboundNatives();
    for (int i = 0; i < 2; i++) {
      eval(() -> absent(1, args));
      exec(receiver::alsoAbsent);
    }
    print(Thread.holdsLock(receiver));
    try {
      absent(2, null);
    } catch (UnsatisfiedLinkError e) {
      print(frames(e, 2));
    }
    exec(() -> System.load("/no/such/library.so"));
  }
}
