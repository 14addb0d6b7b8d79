// status: 9
package process;

import static probe.Probe.print;

public class Halt {
  public static void main(String[] args) {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> print("never")));
    print("halting");
    Runtime.getRuntime().halt(9);
  }
}
