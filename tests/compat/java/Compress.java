import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Compresses one file into another with whichever Commons Compress is on the class path. */
public class Compress {
  public static void main(String[] args) throws Exception {
    Class<?> type = Class.forName("org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream");
    try (OutputStream file = Files.newOutputStream(Path.of(args[1]));
        OutputStream out = (OutputStream) type.getConstructor(OutputStream.class).newInstance(file)) {
      Files.copy(Path.of(args[0]), out);
    }
  }
}
