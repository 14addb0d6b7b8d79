// options: -Xmx12m
// gc-stress: 100000
// The virtual machine needs classes of its own to end, and there is no room for their mirrors.
package heap;

public class FullAtExit {
  static Object[] chain;

  public static void main(String[] args) {
    System.out.println("filling");
    for (int length = 1 << 16; length > 0; length /= 16) {
      try {
        while (true) {
          Object[] link = new Object[length];
          link[0] = chain;
          chain = link;
        }
      } catch (OutOfMemoryError e) {
        continue;
      }
    }
  }
}
