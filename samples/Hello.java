/** The smallest program: its run time is all start-up. */
public class Hello {
  public static void main(String[] args) {
    System.out.println("hello");
  }
}
