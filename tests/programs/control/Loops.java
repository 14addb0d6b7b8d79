package control;

import static probe.Probe.mix;
import static probe.Probe.print;

public class Loops {
  public static void main(String[] args) {
    long sum = 0;
  outer:
    for (int i = 0; i < 20; i++) {
      int j = 0;
      do {
        if (j == 7) continue outer;
        if (i * j == 60) break outer;
        if ((i + j) % 3 == 0) continue;
        sum = mix(sum, i * 100 + j);
      } while (++j < i);
    }
    print(sum);
    int wraps = 0;
    for (int i = Integer.MAX_VALUE - 5; i > 0; i++) wraps++;
    for (byte b = 1; b != 0; b += 3) wraps++;
    for (int i = Integer.MIN_VALUE + 9; i < 0; i -= 2) wraps++;
    for (float f = 0; f < 1; f += 0.1f) wraps++;
    print(wraps);
    // Each variable takes another's value of the previous turn.
    int a = 1, b = 2, c = 3;
    for (int i = 0; i < 100; i++) {
      int first = a;
      a = b;
      b = c;
      c = first;
    }
    print(a, b, c);
  }
}
