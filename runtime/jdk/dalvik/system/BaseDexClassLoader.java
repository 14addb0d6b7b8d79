package dalvik.system;

import java.io.File;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;

/**
 * Loads classes and resources from a list of DEX files, APKs, jars and folders. The runtime lets
 * every URLClassLoader read DEX, so this has only to speak Android's language.
 */
public class BaseDexClassLoader extends URLClassLoader {
  private final List<File> libraryFolders;

  /** As on today's Android, {@code optimizedDirectory} has no effect. */
  public BaseDexClassLoader(
      String dexPath, File optimizedDirectory, String librarySearchPath, ClassLoader parent) {
    super(urlsOf(dexPath), parent);
    libraryFolders = librarySearchPath == null ? List.of() : filesOf(librarySearchPath);
  }

  @Override
  public String findLibrary(String name) {
    for (File folder : libraryFolders) {
      File library = new File(folder, System.mapLibraryName(name));
      if (library.isFile()) return library.getAbsolutePath();
    }
    return null;
  }

  @Override
  public String toString() {
    return getClass().getName() + List.of(getURLs());
  }

  private static List<File> filesOf(String path) {
    List<File> files = new ArrayList<>();
    for (String name : path.split(File.pathSeparator)) {
      if (!name.isEmpty()) files.add(new File(name));
    }
    return files;
  }

  private static URL[] urlsOf(String dexPath) {
    if (dexPath == null) throw new NullPointerException("dexPath == null");
    List<URL> urls = new ArrayList<>();
    for (File file : filesOf(dexPath)) {
      try {
        urls.add(file.toURI().toURL());
      } catch (MalformedURLException e) {
        throw new IllegalArgumentException(file.getPath(), e);
      }
    }
    return urls.toArray(new URL[0]);
  }
}
