// Lengths and offsets on both sides of every vector width.
package arrays;

import static probe.Probe.eval;
import static probe.Probe.mix;
import static probe.Probe.print;

import java.util.Arrays;

public class BulkOperations {
  public static void main(String[] args) {
    long sum = 0;
    for (int length = 0; length < 70; length++) {
      byte[] bytes = new byte[length];
      char[] chars = new char[length];
      long[] longs = new long[length];
      for (int i = 0; i < length; i++) longs[i] = chars[i] = (char) (bytes[i] = (byte) (i * 37));
      for (int at = 0; at < length; at += 3) {
        byte[] otherBytes = bytes.clone();
        char[] otherChars = Arrays.copyOf(chars, length + 1);
        long[] otherLongs = longs.clone();
        otherBytes[at] ^= 0x80;
        Arrays.fill(otherChars, at, length, 'x');
        System.arraycopy(otherLongs, 0, otherLongs, at, length - at);
        sum = mix(sum, Arrays.mismatch(bytes, otherBytes) + Arrays.compare(bytes, otherBytes));
        sum = mix(sum, Arrays.mismatch(chars, otherChars) + Arrays.hashCode(otherChars));
        sum = mix(sum, Arrays.hashCode(otherLongs) + (Arrays.equals(longs, otherLongs) ? 1 : 0));
      }
      if (length % 10 == 9) print(sum);
    }
    eval(() -> Arrays.copyOf(new Object[] {1}, 2, String[].class));
    eval(() -> Arrays.copyOfRange(new String[] {"a", "b"}, 1, 4));
  }
}
