// status: 42
package process;

public class Exit {
  public static void main(String[] args) {
    System.out.print("no newline");
    try {
      System.exit(256 + 42);
    } finally {
      System.out.println("never");
    }
  }
}
