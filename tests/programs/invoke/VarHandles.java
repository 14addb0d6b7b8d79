// VarHandle accesses to fields, elements and byte views, with every check that they make.
// gc-stress: 5000
package invoke;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.concurrent.Callable;

public class VarHandles {
  static final VarHandle FLAG = field("flag", boolean.class);
  static final VarHandle SMALL = field("small", byte.class);
  static final VarHandle LETTER = field("letter", char.class);
  static final VarHandle COUNT = field("count", int.class);
  static final VarHandle WIDE = field("wide", long.class);
  static final VarHandle REAL = field("real", double.class);
  static final VarHandle TEXT = field("text", CharSequence.class);
  static final VarHandle FIXED = field("fixed", int.class);
  static short shared;

  boolean flag;
  byte small;
  char letter;
  int count;
  long wide;
  double real;
  CharSequence text;
  final int fixed = 3;

  static VarHandle field(String name, Class<?> type) {
    try {
      return MethodHandles.lookup().findVarHandle(VarHandles.class, name, type);
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }

  static void show(Callable<Object> access) {
    try {
      System.out.println(access.call());
    } catch (NullPointerException e) {
      System.out.println(e.getClass());
    } catch (Exception e) {
      System.out.println(e);
    }
  }

  void fields() throws ReflectiveOperationException {
    show(() -> (boolean) FLAG.getAndBitwiseXor(this, true) + " " + flag);
    show(() -> (byte) SMALL.getAndAdd(this, (byte) -2) + " " + (byte) SMALL.getVolatile(this));
    show(() -> SMALL.compareAndSet(this, (byte) -2, (byte) 5) + " " + small);
    show(() -> (int) (char) LETTER.getAndSet(this, '\uffff') + " " + (int) (char) LETTER.get(this));
    show(()
             -> (int) COUNT.compareAndExchange(this, 1, 2) + " "
            + (int) COUNT.getAndBitwiseOr(this, 6));
    show(() -> (int) COUNT.getAndBitwiseAndRelease(this, 3) + " " + (int) COUNT.getOpaque(this));
    show(() -> WIDE.weakCompareAndSet(this, 0L, -1L << 40) + " " + (long) WIDE.getAndAdd(this, 1));
    show(()
             -> REAL.compareAndSet(this, -0.0, 1.0) + " " + (double) REAL.getAndAdd(this, 1.5)
            + real);
    TEXT.setRelease(this, "first");
    show(() -> (String) TEXT.getAndSet(this, new StringBuilder("second")));
    show(() -> (String) TEXT.getAcquire(this));
    show(() -> TEXT.compareAndSet(this, null, 42));
    show(() -> TEXT.compareAndSet(this, text, null) + " " + text);
    show(() -> COUNT.get(this) + " " + (long) COUNT.get(this) + " " + (int) FIXED.get(this));
    show(() -> (int) FIXED.getAndSet(this, 4));
    show(() -> (int) COUNT.get("another class"));
    show(() -> (int) COUNT.get((VarHandles) null));
    show(() -> (int) COUNT.get(this, 1));
    show(() -> (boolean) FLAG.getAndAdd(this, true));
    show(() -> (int) COUNT.withInvokeExactBehavior().get((Object) this));
    VarHandle onStatic =
        MethodHandles.lookup().findStaticVarHandle(VarHandles.class, "shared", short.class);
    onStatic.setVolatile((short) -7);
    show(() -> (short) onStatic.getAndAdd((short) 1) + " " + shared);
    for (int i = 0; i < 40; i++) {
      field("count", int.class).getAndAdd(this, i);
    }
    System.out.println(count);
  }

  static void elements() {
    VarHandle longs = MethodHandles.arrayElementVarHandle(long[].class);
    VarHandle objects = MethodHandles.arrayElementVarHandle(Object[].class);
    long[] numbers = new long[2];
    String[] names = {"a"};
    for (int index = -1; index < 3; index++) {
      int at = index;
      show(() -> (long) longs.getAndAdd(numbers, at, 5L) + Arrays.toString(numbers));
    }
    show(() -> objects.compareAndSet(names, 0, "a", "b") + names[0]);
    show(() -> objects.getAndSet(names, 0, 1));
    show(() -> objects.getVolatile(new Object[] {2}, 0));
  }

  static void views() {
    byte[] bytes = {1, 2, 3, 4, 5, 6, 7, -8, -9};
    for (ByteOrder order : new ByteOrder[] {ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN}) {
      VarHandle shorts = MethodHandles.byteArrayViewVarHandle(short[].class, order);
      VarHandle ints = MethodHandles.byteArrayViewVarHandle(int[].class, order);
      VarHandle doubles = MethodHandles.byteArrayViewVarHandle(double[].class, order);
      show(() -> (short) shorts.get(bytes, 6) + " " + (double) doubles.get(bytes, 1));
      ints.set(bytes, 1, 0x8040_2010);
      show(() -> Arrays.toString(bytes) + (int) ints.getAndAdd(bytes, 0, 1));
      show(() -> (int) ints.get(bytes, 6));
      show(() -> (int) ints.getVolatile(bytes, 1));
      VarHandle buffers = MethodHandles.byteBufferViewVarHandle(long[].class, order);
      show(() -> (long) buffers.get(ByteBuffer.wrap(bytes), 1));
    }
  }

  public static void main(String[] args) throws ReflectiveOperationException {
    new VarHandles().fields();
    elements();
    views();
  }
}
