import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** The Java half of natives.c. Its arguments are the library and the part to run. */
public class JniProbe {
  interface Named {
    int INHERITED = Integer.parseInt("17");

    default String name() {
      return "default";
    }
  }

  static class Base implements Named {
    boolean z;
    byte b;
    char c;
    short s;
    volatile int i;
    long j;
    float f;
    double d;
    Object l;
    static boolean sz;
    static byte sb;
    static char sc;
    static short ss;
    static int si;
    static volatile long sj;
    static float sf;
    static double sd;
    static Object sl;

    boolean pass(boolean x) { return x; }
    byte pass(byte x) { return x; }
    char pass(char x) { return x; }
    short pass(short x) { return x; }
    int pass(int x) { return x; }
    long pass(long x) { return x; }
    float pass(float x) { return x; }
    double pass(double x) { return x; }
    Object pass(Object x) { return x; }
    void pass(String x) { System.out.println("base " + x); }

    static boolean keep(boolean x) { return x; }
    static byte keep(byte x) { return x; }
    static char keep(char x) { return x; }
    static short keep(short x) { return x; }
    static int keep(int x) { return x; }
    static long keep(long x) { return x; }
    static float keep(float x) { return x; }
    static double keep(double x) { return x; }
    static Object keep(Object x) { return x; }
    static void keep(String x) { System.out.println("static " + x); }

    int fail() { throw new UnsupportedOperationException("from Java"); }
    private int secret() { return 1; }
  }

  static class Derived extends Base {
    @Override boolean pass(boolean x) { return !x; }
    @Override byte pass(byte x) { return (byte) ~x; }
    @Override char pass(char x) { return (char) ~x; }
    @Override short pass(short x) { return (short) ~x; }
    @Override int pass(int x) { return ~x; }
    @Override long pass(long x) { return ~x; }
    @Override float pass(float x) { return -x; }
    @Override double pass(double x) { return -x; }
    @Override Object pass(Object x) { return List.of(x); }
    @Override void pass(String x) { System.out.println("derived " + x); }

    int secret() { return 2; }
    native Object itself();
  }

  static class Broken {
    static int value = Integer.parseInt("broken");
  }

  static class Late {
    static native int late(int value);
    static void plain() {}
  }

  static native void calls(Object self);
  static native void objects();
  static native void fields(Object self);
  static native void arrays();
  static native void strings(String text);
  static native void classes(ClassLoader loader, byte[] classFile);
  static native void exceptions(Throwable prepared);
  static native void fatal();
  static native void makeReferences();
  static native void references();
  static synchronized native void monitors(Object lock);
  static native ByteBuffer buffers(ByteBuffer direct, ByteBuffer onHeap);
  static native void bind(Class<?> target);
  static native void unbind(Class<?> target);
  static native void threads();
  static native double spill(byte a, float b, long c, double d, Object e, char f, short g,
      boolean h, int i, float j, double k, float l, double m, float n, double o, float p, double q,
      long r, Object s, byte t, int u, int v, int w);
  static native int recurse(int depth);
  static native boolean echoBoolean(boolean x);
  static native byte echoByte(byte x);
  static native char echoChar(char x);
  static native short echoShort(short x);
  static native int echoInt(int x);
  static native long echoLong(long x);
  static native float echoFloat(float x);
  static native double echoDouble(double x);
  static native int overloaded(int value);
  static native int overloaded(String[] texts, long value);
  static native int odd_n\u00e4me$();

  static void print(String text, Object object, Throwable thrown) {
    String shown = Arrays.deepToString(new Object[] {object});
    if (object instanceof String string) {
      shown = Arrays.toString(string.toCharArray()) + string.equals(new String(string.toCharArray()));
    }
    System.out.println(text + " " + shown + (thrown == null ? "" : " threw " + thrown));
  }

  static void all(Object... values) {
    System.out.println(Arrays.toString(values));
  }

  static void attempt(Runnable action) {
    try {
      action.run();
    } catch (RuntimeException | LinkageError e) {
      all(e, e.getStackTrace()[0]);
    } catch (StackOverflowError e) {
      all(e);
    }
  }

  static void collect() {
    System.gc();
    for (int i = 0; i < 50_000; i++) Base.sl = new byte[i % 40];
  }

  static void describeThread() {
    Thread thread = Thread.currentThread();
    all(thread, thread.isDaemon(), Arrays.toString(new Throwable().getStackTrace()));
  }

  static void conventions() {
    all(spill((byte) -1, 2.5f, -3L << 40, 4.5, "e", '\uffff', (short) -7, true, -9, 10.5f, 11.5,
        12.5f, 13.5, 14.5f, 15.5, 16.5f, 17.5, Long.MIN_VALUE, "s", (byte) -20, 21, 22, 23));
    all(echoBoolean(true), echoByte((byte) -2), (int) echoChar('\ufffe'), echoShort((short) -4),
        echoInt(-5), echoLong(-6L << 33), echoFloat(-7.5f), echoDouble(-0.0));
    Derived derived = new Derived();
    all(overloaded(0), overloaded(null, 0), odd_n\u00e4me$(), derived.itself() == derived);
    all(recurse(20));
    attempt(() -> recurse(-1));
  }

  static void binding() {
    attempt(() -> Late.late(1));
    bind(Late.class);
    all(Late.late(21));
    unbind(Late.class);
    attempt(() -> Late.late(1));
    attempt(() -> System.load("/no/such/library.so"));
  }

  public static void main(String[] args) throws Exception {
    System.load(args[0]);
    switch (args[1]) {
      case "calls" -> calls(new Derived());
      case "objects" -> objects();
      case "fields" -> {
        Base o = new Derived();
        fields(o);
        all(o.z, o.b, (int) o.c, o.s, o.i, o.j, o.f, o.d, o.l);
        all(Base.sz, Base.sb, (int) Base.sc, Base.ss, Base.si, Base.sj, Base.sf, Base.sd, Base.sl);
      }
      case "arrays" -> arrays();
      case "strings" -> List.of("", "plain", "a\0\u00e9\u00ffz", "a\u20ac\ud83d\ude00\0z", "\ud800abc")
          .forEach(JniProbe::strings);
      case "classes" -> {
        try (InputStream in = JniProbe.class.getResourceAsStream("JniProbe$Late.class")) {
          classes(new ClassLoader() {}, in.readAllBytes());
        }
      }
      case "exceptions" -> attempt(() -> exceptions(new Error("prepared")));
      case "fatal" -> fatal();
      case "references" -> {
        makeReferences();
        references();
      }
      case "monitors" -> monitors(new Object());
      case "buffers" -> all(StandardCharsets.US_ASCII.decode(
          buffers(ByteBuffer.allocateDirect(5).put((byte) 9), ByteBuffer.allocate(3))));
      case "binding" -> binding();
      case "threads" -> threads();
      case "conventions" -> conventions();
      default -> throw new IllegalArgumentException(args[1]);
    }
  }
}
