// Call sites and constants that javac never emits, in classes written with the JDK's ASM.
// options: --add-exports java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED
// gc-stress: 5000
package invoke;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.function.Supplier;

public class Bootstraps {
  static final String ASM = "jdk.internal.org.objectweb.asm.";
  static final String LEAD = "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;";
  static final String SITE = LEAD + "Ljava/lang/invoke/MethodType;";
  static final String RESULT = ")Ljava/lang/invoke/CallSite;";
  static final String OBJECT = "Ljava/lang/Object;";
  static MutableCallSite mutable;
  static int classes;

  interface Body {
    void write(Object method) throws Exception;
  }

  static CallSite site(Lookup caller, String name, MethodType type, Object... arguments) {
    System.out.println("linking " + name + type + Arrays.toString(arguments));
    MethodHandle target = MethodHandles.constant(Object.class, name);
    return switch (name) {
      case "mutable" -> mutable = new MutableCallSite(target);
      case "mistyped" -> new ConstantCallSite(MethodHandles.zero(int.class));
      case "throwing" -> throw new IllegalStateException();
      case "error" -> throw new AssertionError();
      default -> new ConstantCallSite(target);
    };
  }

  static Object constant(Lookup caller, String name, Class<?> type, Object... arguments) {
    System.out.println("resolving " + name + " " + type);
    return arguments.length == 0 ? null : arguments[0];
  }

  static String text(String value) {
    return value;
  }

  // The tests compile without access to the JDK's internal packages.
  static Object call(Object target, String name, Object... arguments) throws Exception {
    Class<?> type = target instanceof Class<?> c ? c : target.getClass();
    if (!Modifier.isPublic(type.getModifiers())) type = type.getSuperclass();
    for (Method method : type.getMethods()) {
      if (method.getName().equals(name) && method.getParameterCount() == arguments.length) {
        try {
          return method.invoke(target, arguments);
        } catch (IllegalArgumentException otherOverload) {
          continue;
        }
      }
    }
    throw new NoSuchMethodException(name);
  }

  static Object make(String type, Object... arguments) throws Exception {
    return Arrays.stream(Class.forName(ASM + type).getConstructors())
        .filter(constructor -> constructor.getParameterCount() == arguments.length)
        .findFirst()
        .orElseThrow()
        .newInstance(arguments);
  }

  static Object type(String descriptor) throws Exception {
    return call(Class.forName(ASM + "Type"), "getType", descriptor);
  }

  static Object handle(int kind, String owner, String name, String type) throws Exception {
    return make("Handle", kind, owner, name, type, false);
  }

  static Object dynamic(String name, String type, Object... arguments) throws Exception {
    String signature = LEAD + "Ljava/lang/Class;[" + OBJECT + ")" + OBJECT;
    return make("ConstantDynamic", name, type,
        handle(6, "invoke/Bootstraps", "constant", signature), arguments);
  }

  static Body indy(String name, Object... arguments) throws Exception {
    Object bootstrap = handle(6, "invoke/Bootstraps", "site", SITE + "[" + OBJECT + RESULT);
    return method
        -> call(method, "visitInvokeDynamicInsn", name, "()" + OBJECT, bootstrap, arguments);
  }

  static Body load(Object constant) {
    return method -> call(method, "visitLdcInsn", constant);
  }

  static Body concat(String recipe, Object constant) throws Exception {
    String signature = SITE + "Ljava/lang/String;[" + OBJECT + RESULT;
    Object bootstrap =
        handle(6, "java/lang/invoke/StringConcatFactory", "makeConcatWithConstants", signature);
    Object[] arguments = {recipe, constant};
    return method
        -> call(
            method, "visitInvokeDynamicInsn", "c", "()Ljava/lang/String;", bootstrap, arguments);
  }

  static Body lambda(String target, String exactType) throws Exception {
    String methodType = "Ljava/lang/invoke/MethodType;";
    String signature = SITE + methodType + "Ljava/lang/invoke/MethodHandle;" + methodType + RESULT;
    Object bootstrap = handle(6, "java/lang/invoke/LambdaMetafactory", "metafactory", signature);
    Object[] arguments = {type("()" + OBJECT),
        handle(6, "java/lang/System", target, "()Ljava/lang/String;"), type(exactType)};
    return method
        -> call(method, "visitInvokeDynamicInsn", "get", "()Ljava/util/function/Supplier;",
            bootstrap, arguments);
  }

  static MethodHandle define(boolean hidden, Class<?> result, Body body) throws Exception {
    Object writer = make("ClassWriter", 1);
    call(writer, "visit", 61, 1, "invoke/Made" + classes++, null, "java/lang/Object", null);
    Object method =
        call(writer, "visitMethod", 9, "run", "()" + result.descriptorString(), null, null);
    body.write(method);
    call(method, "visitInsn", result == long.class ? 173 : result.isPrimitive() ? 172 : 176);
    call(method, "visitMaxs", 0, 0);
    byte[] bytes = (byte[]) call(writer, "toByteArray");
    Lookup lookup = MethodHandles.lookup();
    Class<?> made =
        hidden ? lookup.defineHiddenClass(bytes, true).lookupClass() : lookup.defineClass(bytes);
    return lookup.findStatic(made, "run", methodType(result));
  }

  static MethodHandle runTwice(Class<?> result, Body body) throws Exception {
    MethodHandle run = define(classes % 2 == 0, result, body);
    for (int i = 0; i < 2; i++) {
      try {
        Object value = run.invoke();
        System.out.println(value instanceof Supplier<?> supplier ? supplier.get() : value);
      } catch (Throwable e) {
        Throwable cause = i == 0 ? e.getCause() : null;
        System.out.println(e.getClass() + " " + (cause == null ? "" : cause.getClass()));
      }
    }
    return run;
  }

  public static void main(String[] args) throws Throwable {
    Object text = handle(6, "invoke/Bootstraps", "text", "(Ljava/lang/String;)Ljava/lang/String;");
    Object nested = dynamic("nested", "I", 7);
    runTwice(
        Object.class, indy("all", 1, 2L, 3f, 4.0, "five", type("[I"), type("(J)V"), text, nested));
    MethodHandle changing = runTwice(Object.class, indy("mutable"));
    mutable.setTarget(MethodHandles.constant(Object.class, "changed"));
    System.out.println(changing.invoke());
    for (String failure : new String[] {"mistyped", "throwing", "error"}) {
      runTwice(Object.class, indy(failure));
    }
    runTwice(Object.class, load(dynamic("nothing", OBJECT)));
    runTwice(Object.class, load(dynamic("outer", OBJECT, nested)));
    runTwice(long.class, load(dynamic("wide", "J", 1L << 50)));
    runTwice(int.class, load(dynamic("unconvertible", "I", "text")));
    runTwice(Object.class, load(type("(Lno/Such;)V")));
    runTwice(Object.class, load(handle(2, "java/lang/Integer", "MAX_VALUE", "I")));
    runTwice(Object.class, load(handle(8, "java/lang/Object", "<init>", "()V")));
    runTwice(Object.class, load(handle(6, "java/lang/Object", "absent", "()V")));
    runTwice(Object.class, load(handle(5, "java/lang/String", "isLatin1", "()Z")));
    runTwice(Object.class, concat("[\u0002]", "text"));
    runTwice(Object.class, concat("[\u0002]", 1.5));
    runTwice(Object.class, concat("\u0001\u0002", "too few arguments"));
    for (int i = 0; i < 2; i++) {
      runTwice(Object.class, lambda("lineSeparator", "()Ljava/lang/String;"));
      runTwice(Object.class, lambda("lineSeparator", "(I)" + OBJECT));
      runTwice(Object.class, lambda("absent", "()" + OBJECT));
    }
  }
}
