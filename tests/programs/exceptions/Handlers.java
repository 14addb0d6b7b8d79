package exceptions;

import static probe.Probe.eval;

import java.io.FileNotFoundException;
import java.io.IOException;

public class Handlers {
  static void raise(int kind) throws Throwable {
    switch (kind) {
      case 0 -> throw new FileNotFoundException("file");
      case 1 -> throw new IOException("io");
      case 2 -> throw new NumberFormatException("number");
      case 3 -> throw new IllegalStateException("state");
      case 4 -> throw new InternalError("error");
      case 5 -> throw new Throwable("plain");
      case 6 -> throw null;
      default -> {
      }
    }
  }

  static String classify(int kind) throws Throwable {
    try {
      try {
        raise(kind);
        return "nothing";
      } catch (FileNotFoundException e) {
        throw new IllegalArgumentException("from handler", e);
      } catch (IOException | IllegalArgumentException e) {
        return "inner " + e.getMessage();
      }
    } catch (IllegalArgumentException | Error e) {
      return "outer " + e.getMessage();
    }
  }

  public static void main(String[] args) {
    for (int kind : new int[] {0, 1, 2, 3, 4, 5, 6, 7}) eval(() -> classify(kind));
  }
}
