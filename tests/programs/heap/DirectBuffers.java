// options: -Xmx32m
// Direct memory is limited to the heap's size, and only a collection gives it back.
package heap;

import static probe.Probe.print;

import java.nio.ByteBuffer;

public class DirectBuffers {
  public static void main(String[] args) {
    long sum = 0;
    for (int i = 0; i < 100; i++) {
      ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 20);
      sum += buffer.putLong(i * 8, i).getLong(i * 8) + buffer.get(buffer.limit() - 1);
    }
    print(sum);
  }
}
