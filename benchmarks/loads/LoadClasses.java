import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Loads the classes that a file names, and prints the nanoseconds that this took. */
public class LoadClasses {
  public static void main(String[] args) throws IOException, ClassNotFoundException {
    String[] names = Files.readString(Path.of(args[0])).split("\n");
    ClassLoader loader = LoadClasses.class.getClassLoader();
    long start = System.nanoTime();
    for (String name : names) Class.forName(name, false, loader);
    long nanos = System.nanoTime() - start;
    System.out.println(nanos);
  }
}
