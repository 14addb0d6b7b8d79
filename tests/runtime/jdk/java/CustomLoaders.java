import static probe.Probe.print;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Supplier;

public class CustomLoaders {
  public static class Plugin implements Supplier<String> {
    @Override
    public String get() {
      return new Helper().getClass().getClassLoader().getName();
    }
  }

  public static class Helper {}

  public static class Taker {
    public static void take(Helper helper) {}
  }

  public static class Giver implements Runnable {
    @Override
    public void run() {
      Taker.take(new Helper());
    }
  }

  /** Defines the listed classes itself, and leaves the rest to its parent. */
  static class ChildFirst extends ClassLoader {
    final Set<Class<?>> own;

    ChildFirst(String name, Class<?>... own) {
      super(name, CustomLoaders.class.getClassLoader());
      this.own = Set.of(own);
    }

    Class<?> define(String name, byte[] bytes) {
      return defineClass(name, bytes, 0, bytes.length);
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      Class<?> shared = getParent().loadClass(name);
      if (!own.contains(shared)) return shared;
      print(getName(), "defines", name);
      return define(name, bytesOf(name));
    }
  }

  static byte[] bytesOf(String name) {
    try (
        InputStream in = ClassLoader.getSystemResourceAsStream(name.replace('.', '/') + ".class")) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void attempt(Callable<?> action) {
    try {
      print(action.call());
    } catch (Exception | LinkageError e) {
      print(e.toString().replaceAll("@[0-9a-f]+(, parent loader 'app')?", "@"));
    }
  }

  static Object create(ClassLoader loader, Class<?> model) throws Exception {
    return Class.forName(model.getName(), true, loader).getConstructor().newInstance();
  }

  public static void main(String[] args) throws Exception {
    ChildFirst loader = new ChildFirst("plugins", Plugin.class, Helper.class);
    Object plugin = create(loader, Plugin.class);
    print(((Supplier<?>) plugin).get(), plugin instanceof Plugin, loader.getDefinedPackages());
    attempt(() -> (Plugin) plugin);
    byte[] helper = bytesOf(Helper.class.getName());
    attempt(() -> loader.define(null, helper));
    attempt(() -> loader.define("other.Name", helper));
    attempt(() -> loader.define("java.lang.Mine", helper));
    attempt(() -> loader.define(null, Arrays.copyOf(helper, 40)));
    attempt(() -> loader.define("Magic", new byte[] {1, 2, 3, 4, 0, 0, 0, 61, 0, 1}));
    helper[7] = 99;
    attempt(() -> new ChildFirst("future").define(Helper.class.getName(), helper));
    attempt(() -> {
      ((Runnable) create(new ChildFirst("split", Giver.class, Helper.class), Giver.class)).run();
      return "no constraint";
    });
  }
}
