// status: 1
// stderr: compare
package initialization;

public class FailingMainClass {
  static final int VALUE = compute();

  static int compute() {
    throw new IllegalStateException("too early");
  }

  public static void main(String[] args) {
    System.out.println(VALUE);
  }
}
