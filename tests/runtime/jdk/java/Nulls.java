import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.function.Function;

/** Meets null in every way, and prints the messages. */
public class Nulls {
  interface Action {
    void run() throws Throwable;
  }

  static Nulls root;
  static int[] indices = {0, 1};
  Nulls next;
  Nulls[] all = new Nulls[2];
  int count;
  double weight;

  Nulls get(Object a, String[] b, StringBuilder c, List<String> d, long e) {
    return next;
  }

  static int one() {
    return 1;
  }

  static void show(Action action) {
    try {
      action.run();
      System.out.println("no exception");
    } catch (Throwable thrown) {
      System.out.println(thrown);
    }
  }

  static void arrays() {
    show(() -> { int[] a = null; a[0]++; });
    show(() -> { long[] a = null; a[0] = 1; });
    show(() -> { float[] a = null; a[0]++; });
    show(() -> { float[] a = null; a[0] = 1; });
    show(() -> { double[] a = null; double d = a[0]; });
    show(() -> { double[][] a = new double[1][]; a[0][1] = 1; });
    show(() -> { boolean[] a = null; a[0] = !a[1]; });
    show(() -> { byte[] a = null; a[0] = 1; });
    show(() -> { char[] a = null; a[0]++; });
    show(() -> { short[] a = null; a[0] = 1; });
    show(() -> { Object[] a = null; a[0] = a; });
    show(() -> { int[] a = null; for (int i : a) one(); });
    show(() -> { Nulls[] a = new Nulls[40001]; a[40000].count++; });
    show(() -> { Nulls[] a = new Nulls[400]; a[300].count++; });
    show(() -> { Nulls[] a = new Nulls[2]; int i = 0; a[i++].count++; });
    show(() -> { Nulls[] a = new Nulls[2]; int i = 0; a[i + 1].count++; });
    show(() -> new Nulls().all[one()].count++);
    show(() -> new Nulls().all[indices[indices[1]]].count++);
    show(() -> { int[][][][][][][] a = new int[1][1][1][1][1][1][]; a[0][0][0][0][0][0][0]++; });
  }

  static void paths() {
    Nulls ring = new Nulls();
    ring.next = ring;
    show(() -> ring.next.next.all[0].count++);
    show(() -> ring.next.next.next.next.next.next.all[0].weight++);
    show(() -> ring.get(null, null, null, null, 0).all[0].next = null);
    show(() -> new Nulls().get(null, null, null, null, 0).get(1, null, null, null, 2));
    show(() -> ((Nulls) null).count++);
    show(() -> { Object o = null; ((Nulls) o).count++; });
    show(() -> { Object o = null; Nulls n = (Nulls) o; n.count++; });
    show(() -> (one() > 0 ? root : ring).count++);
    show(() -> root.get(one() > 0 ? "a" : "b", null, null, null, 0));
    show(() -> { Nulls n; (n = root).count++; });
    show(() -> { Nulls n; if ((n = root) == null) n.count++; });
    show(() -> { Nulls n = root; synchronized (n) { one(); } });
    show(() -> { synchronized (root) { one(); } });
    show(() -> { RuntimeException e = null; throw e; });
    show(() -> { throw null; });
    show(() -> { Integer boxed = null; int i = boxed; });
    show(() -> { String s = null; switch (s) { case "a": one(); } });
    show(() -> { Thread.State s = null; switch (s) { case NEW: one(); break; default: } });
    show(() -> { List<String> list = null; for (String s : list) one(); });
    show(() -> { int[] a = null; a.clone(); });
    show(() -> { Object o = null; o.getClass(); });
  }

  void parameters(int way, long wide, String text, Nulls[] array) {
    if (way == 0) next.count++;
    if (way == 1) text.length();
    if (way == 2) array[way - 2].count++;
    if (way == 3) all[(int) wide].count++;
    if (way == 4) {
      text = null;
      text.length();
    }
    for (int i = 0; i < 2; i++) {
      if (way == 5) text.length();
      if (way == 6) text = "";
      if (way == 7) text.length();
    }
    way -= 7;
    all[way].count++;
  }

  // More registers than most instructions can name.
  void crowded(Nulls other, int way) {
    long a = one(), b = a + 1, c = b + 1, d = c + 1, e = d + 1, f = e + 1, g = f + 1, h = g + 1;
    Nulls late = root;
    if (way == 0) other.count += other.count;
    if (way == 1) late.weight = a + b + c + d + e + f + g + h;
    if (way == 2) next.next.count++;
    late = next;
    late.get(other, null, null, null, h);
  }

  static void hidden() throws ReflectiveOperationException {
    Function<String, Integer> length = String::length;
    show(() -> length.apply(null));
    MethodHandle handle =
        MethodHandles.lookup().findVirtual(String.class, "length", MethodType.methodType(int.class));
    show(() -> { int n = (int) handle.invokeExact((String) null); });
    show(() -> { MethodHandle none = null; int n = (int) none.invokeExact("", 1L); });
    VarHandle field = MethodHandles.lookup().findVarHandle(Nulls.class, "count", int.class);
    show(() -> field.set((Nulls) null, 1));
    show(() -> MethodHandles.arrayElementVarHandle(int[].class).set((int[]) null, 0, 1));
    show(() -> { VarHandle none = null; none.set(root, 1); });
    show(() -> Nulls.class.getDeclaredField("count").get(null));
    show(() -> Object.class.getMethod("toString").invoke(null));
    show(() -> Object.class.isAssignableFrom(null));
    show(() -> System.arraycopy(null, 0, indices, 0, 1));
    show(() -> { throw new NullPointerException(); });
    show(() -> { throw NullPointerException.class.getConstructor().newInstance(); });
    show(() -> "text".contains(null));
    show(() -> new java.util.ArrayList<String>(null));
    show(() -> new java.util.concurrent.ConcurrentHashMap<String, String>().get(null));
  }

  public static void main(String[] args) throws ReflectiveOperationException {
    arrays();
    paths();
    for (int i = 0; i < 9; i++) {
      int way = i;
      show(() -> new Nulls().parameters(way, 1, null, new Nulls[1]));
      show(() -> new Nulls().crowded(null, way));
    }
    hidden();
  }
}
