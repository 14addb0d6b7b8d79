package dalvik.system;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Loads classes from DEX files in buffers, each of which is copied from its position to its limit.
 * As on Android, a damaged file shows only as an exception suppressed by ClassNotFoundException.
 */
public final class InMemoryDexClassLoader extends BaseDexClassLoader {
  private final List<Long> files = new ArrayList<>();
  private final List<IOException> failures = new ArrayList<>();

  public InMemoryDexClassLoader(ByteBuffer dexBuffer, ClassLoader parent) {
    this(new ByteBuffer[] {dexBuffer}, null, parent);
  }

  public InMemoryDexClassLoader(ByteBuffer[] dexBuffers, ClassLoader parent) {
    this(dexBuffers, null, parent);
  }

  public InMemoryDexClassLoader(
      ByteBuffer[] dexBuffers, String librarySearchPath, ClassLoader parent) {
    super("", null, librarySearchPath, parent);
    for (ByteBuffer buffer : dexBuffers) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.duplicate().get(bytes);
      try {
        files.add(open(bytes));
      } catch (IOException e) {
        failures.add(e);
      }
    }
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    for (long file : files) {
      Class<?> found = name.indexOf('/') < 0 ? define(file, name) : null;
      if (found != null) return found;
    }
    ClassNotFoundException missing = new ClassNotFoundException(name);
    for (IOException failure : failures) missing.addSuppressed(failure);
    throw missing;
  }

  /** Checks a DEX file, and gives a handle that is good for as long as this loader lives. */
  private native long open(byte[] dex) throws IOException;

  /** Null if the file has no such class. */
  private native Class<?> define(long file, String name);
}
