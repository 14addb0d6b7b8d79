import java.io.IOException;

/** Hello, kept alive until its input ends so that its memory can be read. */
public class Idle {
  public static void main(String[] args) throws IOException {
    System.out.println("hello");
    System.in.read();
  }
}
