package reflection;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.util.List;
import java.util.Map;

public class Nesting {
  sealed interface Shape permits Square, Circle {}

  private static final class Square implements Shape {}

  protected final class Circle implements Shape {}

  static final Object IN_INITIALIZER = new Object() {};
  final Object inConstructor;

  Nesting() {
    inConstructor = new Object() {};
  }

  static void describe(Class<?> type) {
    print(type.getName(), type.getSimpleName(), type.getCanonicalName(), type.descriptorString(),
        type.getModifiers(), type.isMemberClass(), type.isLocalClass(), type.isAnonymousClass());
    print(" ", type.getDeclaringClass(), type.getEnclosingClass(), type.getEnclosingMethod(),
        type.getEnclosingConstructor(), type.getNestHost(), type.getPermittedSubclasses(),
        type.getSuperclass(), type.getInterfaces(), type.getPackageName(), type.getPackage());
  }

  public static void main(String[] args) {
    class Local {
      class Member {}
    }

    for (Class<?> type : List.of(Nesting.class, Shape.class, Square.class, Circle[].class,
             Local.class, Local.Member.class, IN_INITIALIZER.getClass(),
             new Nesting().inConstructor.getClass(), Map.Entry.class, void.class, long[].class)) {
      describe(type);
    }
    print(Nesting.class.getDeclaredClasses(), Shape.class.getNestMembers());
    for (String name : List.of("[[I", "[Ljava.lang.String;", "[V", "int", "java/lang/String", "",
             "[Lgone.Away;", "[", "java.lang.String;", "Ljava.lang.String;")) {
      eval(() -> Class.forName(name));
    }
  }
}
