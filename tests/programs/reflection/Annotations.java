package reflection;

import static probe.Probe.print;

import java.lang.annotation.Annotation;
import java.lang.annotation.Inherited;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.TimeUnit;

public class Annotations {
  @Retention(RetentionPolicy.RUNTIME)
  @Inherited
  @interface Every {
    boolean z() default true;
    byte b() default - 1;
    char c() default '\uffff';
    short s() default - 300;
    int i() default Integer.MIN_VALUE;
    long j() default Long.MAX_VALUE;
    float f() default - 0.5f;
    double d() default Double.NaN;
    String text() default "nul\0 \ud83d\ude00";
    Class<?>[] types() default {void.class, int[].class, Map.Entry.class};
    TimeUnit unit() default TimeUnit.DAYS;
    Tag[] tags() default @Tag("nested");
  }
  @Retention(RetentionPolicy.RUNTIME)
  @Repeatable(Tags.class)
  @interface Tag {
    String value();
  }
  @Retention(RetentionPolicy.RUNTIME)
  @interface Tags {
    Tag[] value();
  }
  @interface NotKept {}

  @Tag("z")
  @NotKept
  @Every(i = 3, tags = {})
  static class Base {
    @Tag("one") @Tag("two") int field;

    @Deprecated(since = "1")
    @Tag("method")
    void method(int plain, @Tag("second") @NotKept String named) {}
  }

  static class Derived extends Base {}

  class Inner {
    Inner(@Tag("after the outer instance") int value) {}
  }

  static void printElements(Annotation annotation) throws Exception {
    Method[] elements = annotation.annotationType().getDeclaredMethods();
    Arrays.sort(elements, Comparator.comparing(Method::getName));
    for (Method element : elements) {
      print(element.getName(), element.invoke(annotation), element.getDefaultValue());
    }
  }

  public static void main(String[] args) throws Exception {
    for (Annotation annotation : Base.class.getAnnotations()) print(annotation.annotationType());
    printElements(Derived.class.getAnnotation(Every.class));
    print(Derived.class.getAnnotation(Tag.class), Derived.class.getDeclaredAnnotations());
    Field field = Base.class.getDeclaredField("field");
    print(field.getAnnotations(), field.getAnnotationsByType(Tag.class));
    Method method = Base.class.getDeclaredMethod("method", int.class, String.class);
    print(method.getAnnotations()[1], method.getParameterAnnotations());
    print(method.getAnnotation(Deprecated.class).since(), method.getAnnotations()[1].hashCode());
    print(Inner.class.getDeclaredConstructors()[0].getParameterAnnotations(), "");
    print(Runnable.class.getAnnotations(), int[].class.getAnnotations(), Tag.class.isAnnotation());
  }
}
