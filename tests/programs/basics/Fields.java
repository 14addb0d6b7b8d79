package basics;

public class Fields {
  static class Base {
    byte b;
    long j;
    Object o;
    boolean z;
  }

  static class Derived extends Base {
    short s;
    double d;
    char c;
    byte b;
    int i;
    float f;
    volatile long v;
  }

  static byte sb;
  static char sc;
  static short ss;
  static volatile double sd;
  static boolean sz;

  static void show(Derived x) {
    System.out.println(new StringBuilder()
            .append(((Base) x).b)
            .append(' ')
            .append(x.j)
            .append(' ')
            .append(x.o)
            .append(' ')
            .append(x.z)
            .append(' ')
            .append(x.s)
            .append(' ')
            .append(x.d)
            .append(' ')
            .append((int) x.c)
            .append(' ')
            .append(x.b)
            .append(' ')
            .append(x.i)
            .append(' ')
            .append(x.f)
            .append(' ')
            .append(x.v));
  }

  public static void main(String[] args) {
    Derived x = new Derived();
    show(x);
    ((Base) x).b = -1;
    x.j = Long.MIN_VALUE;
    x.c = 0xffff;
    x.f = -0.0f;
    show(x);
    x.o = "o";
    x.z = true;
    x.s = -2;
    x.d = 1e300;
    x.b = 127;
    x.i = x.b++;
    x.v = x.j-- - 1;
    show(x);
    sb--;
    sc--;
    ss--;
    sd--;
    sz ^= true;
    System.out.println(sb + sc + ss + sd);
    System.out.println(sz);
  }
}
