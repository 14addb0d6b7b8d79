// gc-stress: 3000
// Threads ask for the same classes at once, through each kind of loader, while collections run.
package loaders;

import static probe.Probe.inThreads;
import static probe.Probe.print;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.reflect.Array;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;

public class Races {
  static final int THREADS = 4;
  static final int DEPTH = 12;

  /** The class guest.G<level>, which extends the one before it and has only a constructor. */
  static byte[] classFile(int level) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.write(HexFormat.of().parseHex("cafebabe0000003d000a"));
    String parent = level == 0 ? "java/lang/Object" : "guest/G" + (level - 1);
    for (String text : List.of("guest/G" + level, parent, "<init>", "()V", "Code")) {
      out.write(1);
      out.writeUTF(text);
    }
    String constants = "0700010700020c000300040a00070008";
    String header = "002100060007000000000001";
    String constructor = "000100030004000100050000001100010001000000052ab70009b100000000";
    out.write(HexFormat.of().parseHex(constants + header + constructor + "0000"));
    return bytes.toByteArray();
  }

  /** Takes no lock, so the loser of a race to define a class gets a LinkageError. */
  static class Lockless extends ClassLoader {
    static {
      registerAsParallelCapable();
    }

    final AtomicInteger defined = new AtomicInteger();

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      if (!name.startsWith("guest.G")) return Class.forName(name, false, null);
      try {
        byte[] bytes = classFile(Integer.parseInt(name.substring("guest.G".length())));
        Class<?> type = defineClass(name, bytes, 0, bytes.length);
        defined.incrementAndGet();
        return type;
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      } catch (LinkageError e) {
        Class<?> winner = findLoadedClass(name);
        if (winner == null) throw e;
        return winner;
      }
    }
  }

  /** Not parallel capable, so it is locked while it loads. */
  static class Serial extends URLClassLoader {
    Serial(URL place) {
      super(new URL[] {place}, null);
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      if (!Thread.holdsLock(this)) throw new AssertionError(name);
      return super.findClass(name);
    }
  }

  /** All that a thread sees of the hierarchy. Each thread enters it at another level. */
  static List<Object> explore(ClassLoader loader, int thread) throws Exception {
    Class.forName("guest.G" + thread * 3, true, loader).getConstructor().newInstance();
    List<Object> seen = new ArrayList<>();
    Class<?> type = Class.forName("guest.G" + (DEPTH - 1), false, loader);
    for (; type != Object.class; type = type.getSuperclass()) {
      seen.addAll(List.of(type.getConstructor().newInstance().getClass(), type.getPackage(),
          Array.newInstance(type, 0, 0).getClass(), type.getProtectionDomain()));
    }
    return seen;
  }

  static void race(String kind, Supplier<ClassLoader> make) throws Exception {
    ClassLoader[] loader = {make.get()};
    List<?>[] seen = new List<?>[THREADS];
    AtomicInteger agreed = new AtomicInteger();
    CyclicBarrier nextRound = new CyclicBarrier(THREADS, () -> {
      boolean once = !(loader[0] instanceof Lockless own) || own.defined.get() == DEPTH;
      if (once && Arrays.stream(seen).distinct().count() == 1) agreed.incrementAndGet();
      loader[0] = make.get();
    });
    inThreads(THREADS, thread -> {
      for (int round = 0; round < 16; round++) {
        try {
          if (round % 8 == thread) System.gc();
          seen[thread] = explore(loader[0], thread);
        } catch (ReflectiveOperationException | Error e) {
          e.printStackTrace(System.out);
        }
        nextRound.await();
      }
    });
    print(kind, agreed, seen[0].size());
  }

  public static void main(String[] args) throws Exception {
    Files.createDirectory(Path.of("guest"));
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(Path.of("guest.jar")))) {
      for (int level = 0; level < DEPTH; level++) {
        JarEntry entry = new JarEntry("guest/G" + level + ".class");
        entry.setTime(0);
        Files.write(Path.of(entry.getName()), classFile(level));
        jar.putNextEntry(entry);
        jar.write(classFile(level));
      }
    }
    URL[] folder = {Path.of("").toUri().toURL()};
    URL[] jar = {Path.of("guest.jar").toUri().toURL()};
    race("lockless", Lockless::new);
    race("serial", () -> new Serial(folder[0]));
    race("folder", () -> new URLClassLoader(folder, null));
    race("parent's jar", () -> new URLClassLoader(folder, new URLClassLoader(jar, null)));

    // The JDK's loaders, with modules that nothing has opened yet.
    List<String> names = List.of("java.sql.Timestamp", "java.util.logging.FileHandler",
        "java.util.prefs.AbstractPreferences", "java.util.concurrent.ConcurrentSkipListSet");
    Class<?>[][] found = new Class<?>[THREADS][names.size()];
    inThreads(THREADS, thread -> {
      for (int i = 0; i < names.size(); i++) {
        found[thread][i] = Class.forName(names.get(i), false, Races.class.getClassLoader());
      }
    });
    print(Arrays.stream(found).map(List::of).distinct().toList());
  }
}
