// What libraries ask of the virtual machine itself.
package platform;

import static probe.Probe.eval;
import static probe.Probe.exec;
import static probe.Probe.print;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

public class Corners {
  record Pair(int left) {}

  static class Broken {
    static int value = Integer.parseInt("x");
  }

  static class Plain {
    int count = 5;
  }

  static Object unsafe(String name, Object... arguments) throws Exception {
    Field instance = Class.forName("sun.misc.Unsafe").getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    for (Method method : instance.getType().getMethods()) {
      if (method.getName().equals(name) && method.getParameterCount() == arguments.length) {
        return method.invoke(instance.get(null), arguments);
      }
    }
    throw new NoSuchMethodException(name);
  }

  static String firstLine(Throwable thrown) {
    return thrown == null ? "none" : thrown.toString().lines().findFirst().orElse("");
  }

  public static void main(String[] args) throws Exception {
    eval(() -> ((Plain) unsafe("allocateInstance", Plain.class)).count);
    eval(() -> unsafe("arrayBaseOffset", long[].class) + " " + unsafe("arrayIndexScale", Object[].class));
    eval(() -> unsafe("addressSize") + " " + unsafe("pageSize"));
    eval(() -> unsafe("invokeCleaner", ByteBuffer.allocateDirect(8)));
    eval(() -> (Integer) unsafe("getLoadAverage", new double[1], 1));
    for (String name : List.of("sun.arch.data.model", "java.class.version", "java.vm.specification.version",
             "sun.jnu.encoding", "sun.io.unicode.encoding", "sun.cpu.endian", "java.specification.name")) {
      print(name, System.getProperty(name));
    }
    for (int i = 0; i < 2; i++) {
      try {
        print(Broken.value);
      } catch (LinkageError e) {
        print(firstLine(e), firstLine(e.getCause()));
      }
    }
    Supplier<String> lambda = () -> "";
    Class<?> type = lambda.getClass();
    print(type.isHidden(), type.isSynthetic(), type.getModifiers(), type.getNestHost(), type.getCanonicalName(),
        type.getName().matches("platform\\.Corners\\$\\$Lambda\\$\\d+/0x\\p{XDigit}{16}"),
        type.getProtectionDomain() == Corners.class.getProtectionDomain(), type.getDeclaredMethods().length);
    Supplier<String> capturing = () -> type.getName() + args.length;
    print(Arrays.stream(capturing.getClass().getDeclaredFields()).map(Field::getName).toList());
    eval(() -> Array.newInstance(void.class, 1));
    eval(() -> Array.newInstance(int.class, new int[256]));
    eval(() -> Array.getInt(new long[1], 0));
    eval(() -> Array.get(new int[1], 1));
    eval(() -> new int[Integer.MAX_VALUE].length);
    eval(() -> Class.forName("[[Ljava.lang.Missing;"));
    eval(() -> Class.forName("int"));
    eval(() -> MethodHandles.lookup().findVirtual(int[].class, "clone", MethodType.methodType(Object.class))
        .invoke(new int[2]).getClass());
    eval(() -> MethodHandles.lookup().ensureInitialized(Pair.class));
    exec(() -> {
      Field left = Pair.class.getDeclaredField("left");
      left.setAccessible(true);
      left.set(new Pair(1), 2);
    });
    exec(() -> new Object().wait(1));
    exec(() -> Thread.currentThread().start());
    print(Thread.currentThread().getId(), Thread.currentThread(), new Thread().getName());
    print(Thread.getAllStackTraces().get(Thread.currentThread())[0].getMethodName());
    print(ProcessHandle.current().info().command().isPresent(), System.inheritedChannel());
  }
}
