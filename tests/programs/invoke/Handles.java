// Method handles: look-ups and their failures, dispatch, combinators and call sites.
// gc-stress: 5000
package invoke;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MutableCallSite;
import java.lang.invoke.SwitchPoint;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;

public class Handles {
  static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();

  interface Action {
    Object run() throws Throwable;
  }

  interface Greeter {
    default String greet() {
      return "default";
    }
  }

  static class Plain implements Greeter {
    static long total = 1L << 40;
    byte small = -3;

    @Override
    public String toString() {
      return "plain";
    }
  }

  static class Late {
    static {
      System.out.println("Late initialised");
    }

    static double mix(long a, int b, double c, String d) {
      return a + b + c + d.length();
    }
  }

  @Override
  public String toString() {
    return "overridden";
  }

  static void show(Action action) {
    try {
      System.out.println(action.run());
    } catch (InvocationTargetException e) {
      System.out.println(e.getCause());
    } catch (Throwable e) {
      String text = e.toString().replaceAll("@[0-9a-f]+", "@");
      System.out.println(text + " / " + (e.getCause() == null ? null : e.getCause().getClass()));
    }
  }

  static void lookups() throws Throwable {
    MethodHandle mix = LOOKUP.findStatic(Late.class, "mix",
        methodType(double.class, long.class, int.class, double.class, String.class));
    System.out.println(LOOKUP.revealDirect(mix));
    show(() -> (double) mix.invokeExact(0L, 2, 0.5, "abc"));
    show(() -> mix.invoke(1, (short) 2, 3f, ""));
    show(() -> mix.invokeExact(1, 2, 3, ""));
    show(() -> mix.invokeWithArguments(1, 2, 3, "ab"));
    MethodHandle greet = LOOKUP.findVirtual(Plain.class, "greet", methodType(String.class));
    show(() -> LOOKUP.revealDirect(greet) + " " + greet.invoke(new Plain()));
    show(() -> LOOKUP.unreflect(Greeter.class.getMethod("greet")).invoke(new Plain()));
    show(()
             -> LOOKUP.findVirtual(List.class, "toString", methodType(String.class))
                 .invoke(List.of(1)));
    show(() -> LOOKUP.findVirtual(int[].class, "clone", methodType(Object.class)).type());
    show(
        () -> LOOKUP.findConstructor(ArrayList.class, methodType(void.class, int.class)).invoke(4));
    show(() -> LOOKUP.findGetter(Plain.class, "small", byte.class).invoke(new Plain()));
    show(() -> LOOKUP.findStaticSetter(Plain.class, "total", long.class).invoke(5));
    show(() -> LOOKUP.unreflectGetter(Plain.class.getDeclaredField("total")).invoke());
    MethodHandle inherited =
        LOOKUP.findSpecial(Object.class, "toString", methodType(String.class), Handles.class);
    show(() -> ((String) inherited.invoke(new Handles())).startsWith("invoke.Handles@"));
    MethodHandle forName =
        LOOKUP.findStatic(Class.class, "forName", methodType(Class.class, String.class));
    show(() -> forName.invoke("invoke.Handles$Plain"));
  }

  static void failures() {
    show(() -> LOOKUP.findStatic(Plain.class, "absent", methodType(void.class)));
    show(() -> LOOKUP.findStatic(Plain.class, "toString", methodType(String.class)));
    show(() -> LOOKUP.findVirtual(Handles.class, "failures", methodType(void.class)));
    show(() -> LOOKUP.findVirtual(String.class, "isLatin1", methodType(boolean.class)));
    show(() -> LOOKUP.findGetter(Plain.class, "small", int.class));
    show(() -> LOOKUP.findGetter(Plain.class, "total", long.class));
    show(() -> LOOKUP.findConstructor(Plain.class, methodType(void.class, int.class)));
    show(() -> LOOKUP.findVirtual(Object.class, "hashCode", methodType(int.class)).invoke(null));
    show(()
             -> MethodHandle.class.getMethod("invokeExact", Object[].class)
                 .invoke(MethodHandles.zero(int.class), (Object) null));
  }

  static void combinators() throws Throwable {
    MethodHandle sum =
        LOOKUP.findStatic(Integer.class, "sum", methodType(int.class, int.class, int.class));
    MethodHandle divide = LOOKUP.findStatic(Math.class, "floorDiv", sum.type());
    MethodHandle fallback =
        MethodHandles.dropArguments(MethodHandles.constant(int.class, -1), 0, Exception.class);
    show(()
             -> MethodHandles.catchException(divide, ArithmeticException.class, fallback)
                 .invoke(1, 0));
    show(
        () -> MethodHandles.countedLoop(MethodHandles.constant(int.class, 10), null, sum).invoke());
    show(() -> sum.asSpreader(int[].class, 2).invoke(new int[] {3, 4}));
    show(()
             -> LOOKUP.findStatic(Arrays.class, "asList", methodType(List.class, Object[].class))
                 .invoke(1, 'c'));
    show(() -> MethodHandles.exactInvoker(sum.type()).invoke(sum, 1, 2));
    show(()
             -> MethodHandleProxies.asInterfaceInstance(IntBinaryOperator.class, sum)
                 .applyAsInt(5, 6));
    MethodHandle factory = LambdaMetafactory
                               .metafactory(LOOKUP, "applyAsInt",
                                   methodType(IntBinaryOperator.class), sum.type(), sum, sum.type())
                               .getTarget();
    show(() -> ((IntBinaryOperator) factory.invokeExact()).applyAsInt(7, 8));

    MutableCallSite site = new MutableCallSite(sum);
    SwitchPoint valid = new SwitchPoint();
    MethodHandle current = valid.guardWithTest(site.dynamicInvoker(), sum);
    long total = 0;
    for (int i = 1; i < 900; i++) {
      if (i == 300) {
        site.setTarget(divide);
      } else if (i == 600) {
        SwitchPoint.invalidateAll(new SwitchPoint[] {valid});
      }
      total += (int) current.invokeExact(1000, i);
    }
    System.out.println(total);
  }

  public static void main(String[] args) throws Throwable {
    lookups();
    failures();
    combinators();
  }
}
