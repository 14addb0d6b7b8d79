package basics;

public class Locals {
  static long wide(int a, long b, int c, double d, float e, long f) {
    long g = b + a;
    double h = d * e;
    return g * c + (long) h - f;
  }

  public static void main(String[] args) {
    int i = args.length + 3;
    i = i++ + ++i;
    System.out.println(i);
    i += i += 2;
    System.out.println(i);
    int j = i + (i = 5) * i--;
    System.out.println(j);
    long k = j;
    k = k++ - (k = 7) + k;
    System.out.println(k);
    int a = 1, b = 2;
    a ^= b ^= a ^= b;
    System.out.println(a * 10 + b);
    a = b + (b = a) * 0;
    System.out.println(a * 10 + b);
    System.out.println(wide(i++, i++, i++, i++, i++, i++));
    System.out.println(i + (args.length == 0 ? i++ : --i) + i);
    i += 40000;
    i -= 129;
    System.out.println(i);
  }
}
