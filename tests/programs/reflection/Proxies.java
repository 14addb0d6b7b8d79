package reflection;

import static probe.Probe.eval;
import static probe.Probe.exec;
import static probe.Probe.print;

import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.function.Supplier;

public class Proxies {
  interface Calculator {
    long add(byte small, double large);

    void fail(Exception thrown) throws IOException;

    default String describe() {
      return "sum " + add((byte) 1, 2);
    }
  }

  static Object handle(Object proxy, Method method, Object[] args) throws Throwable {
    if (method.isDefault()) return InvocationHandler.invokeDefault(proxy, method, args);
    return switch (method.getName()) {
      case "add" -> (long) ((Byte) args[0] + (Double) args[1]);
      case "fail" -> throw (Exception) args[0];
      default -> method.toString();
    };
  }

  static Object proxy(ClassLoader loader, Class<?>... interfaces) {
    return Proxy.newProxyInstance(loader, interfaces, Proxies::handle);
  }

  public static void main(String[] args) {
    ClassLoader loader = Proxies.class.getClassLoader();
    Calculator calculator = (Calculator) proxy(loader, Calculator.class, Runnable.class);
    print(calculator.describe(), calculator, calculator.getClass().getPackageName());
    exec(() -> calculator.fail(new IOException("declared")));
    exec(() -> calculator.fail(new Exception("undeclared")));
    for (ClassLoader owner : new ClassLoader[] {loader, null}) {
      Supplier<?> supplier = (Supplier<?>) proxy(owner, Supplier.class);
      Class<?> type = supplier.getClass();
      print(supplier.get(), type.getModule().isNamed(), Proxy.isProxyClass(type));
    }
    eval(() -> proxy(null, Calculator.class));
    eval(() -> proxy(loader, String.class));
  }
}
