// Loops that a compiler may vectorise, with Java's narrowing, shifts and saturating casts.
package tiers;

import static probe.Probe.mix;
import static probe.Probe.print;

public class VectorLoops {
  static long run(int n) {
    byte[] bytes = new byte[n];
    short[] shorts = new short[n];
    int[] ints = new int[n];
    float[] floats = new float[n];
    for (int i = 0; i < n; i++) bytes[i] = (byte) (i * 29 + n);
    for (int i = 0; i < n; i++) shorts[i] = (short) (bytes[i] >>> 3);
    for (int i = 0; i < n; i++) ints[i] = shorts[i] << bytes[i];
    for (int i = 0; i < n; i++) floats[i] = ints[i] * 3f / (i & 3);
    for (int i = n - 1; i >= 0; i--) ints[i] ^= (int) floats[i];
    int largest = Integer.MIN_VALUE;
    float smallest = 0;
    long sum = 0;
    for (int i = 0; i < n; i++) largest = Math.max(largest, ints[i] / 7);
    for (int i = 0; i < n; i++) smallest = Math.min(smallest, floats[i]);
    for (int i = 0; i < n; i++) sum += bytes[i] < 0 ? ints[i] : bytes[i] & 0xf0;
    return sum + largest + Float.floatToIntBits(smallest);
  }

  public static void main(String[] args) {
    long sum = 0;
    for (int n = 0; n < 600; n++) sum = mix(sum, run(n % 150));
    print(sum);
  }
}
