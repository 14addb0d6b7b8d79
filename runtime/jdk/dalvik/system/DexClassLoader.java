package dalvik.system;

/** The loader for code that is not part of an application, such as a plug-in. */
public class DexClassLoader extends BaseDexClassLoader {
  public DexClassLoader(
      String dexPath, String optimizedDirectory, String librarySearchPath, ClassLoader parent) {
    super(dexPath, null, librarySearchPath, parent);
  }
}
