package reflection;

import static probe.Probe.print;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.TypeVariable;
import java.util.List;
import java.util.Map;

public class TypeAnnotations {
  @Retention(RetentionPolicy.RUNTIME)
  @Target({ElementType.TYPE_USE, ElementType.TYPE_PARAMETER})
  @interface A {
    int value();
  }

  abstract static class Holder<@A(1) T extends @A(2) Number>
      extends @A(3) Object implements @A(4) Comparable<@A(5) T> {
    Map<@A(6) String, ? extends @A(7) int @A(8)[]> field;

    abstract <@A(9) U> @A(10) U method(@A(11) Holder<T> this, @A(12) List<U> list)
        throws @A(13) Exception;
  }

  record Pair(@A(14) String first, List<@A(15) Long> second) {}

  public static void main(String[] args) throws Exception {
    TypeVariable<?> parameter = Holder.class.getTypeParameters()[0];
    print(parameter.getAnnotations(), parameter.getAnnotatedBounds());
    print(Holder.class.getAnnotatedSuperclass(), Holder.class.getAnnotatedInterfaces());
    print(Holder.class.getDeclaredField("field").getAnnotatedType());
    Method method = Holder.class.getDeclaredMethod("method", List.class);
    print(method.getAnnotatedReturnType(), method.getAnnotatedReceiverType());
    print(method.getAnnotatedParameterTypes(), method.getAnnotatedExceptionTypes());
    print(method.getTypeParameters()[0].getAnnotations(), "");
    for (RecordComponent part : Pair.class.getRecordComponents()) print(part.getAnnotatedType());
  }
}
