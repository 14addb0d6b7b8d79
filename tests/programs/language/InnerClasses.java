package language;

import static probe.Probe.print;

import java.util.List;

public class InnerClasses {
  final String name;

  InnerClasses(String name) {
    this.name = name;
  }

  abstract class Member {
    // The captured values of a subclass are stored before this constructor runs.
    Member() {
      print(name, early());
    }

    abstract Object early();
  }

  Member make(long captured) {
    class Local extends Member {
      @Override
      Object early() {
        return captured + name;
      }
    }

    return new Local();
  }

  public static void main(String[] args) {
    Member local = new InnerClasses("first").make(5);
    Member anonymous = new InnerClasses("second").new Member() {
      @Override
      Object early() {
        return args.length;
      }
    };
    for (Class<?> type : List.of(local.getClass(), anonymous.getClass(), Member.class,
             Member[].class, InnerClasses.class)) {
      print(type.getName(), type.getSimpleName(), type.getCanonicalName(), type.getModifiers(),
          type.isLocalClass(), type.isAnonymousClass(), type.getEnclosingClass(),
          type.getDeclaringClass(), type.getEnclosingMethod());
    }
  }
}
