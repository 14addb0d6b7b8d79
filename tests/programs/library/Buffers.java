package library;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

public class Buffers {
  public static void main(String[] args) {
    for (ByteBuffer buffer : List.of(ByteBuffer.allocate(40), ByteBuffer.allocateDirect(40))) {
      for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
        buffer.clear()
            .order(order)
            .put((byte) -1)
            .putShort((short) -2)
            .putInt(0x01020304)
            .putLong(-5)
            .putFloat(1.5f)
            .putDouble(Math.PI)
            .putChar('\u20ac')
            .flip();
        int[] ints = new int[6];
        buffer.position(1).asIntBuffer().get(ints);
        print(ints, buffer.getShort(), buffer.getInt(), buffer.getLong(), buffer.getFloat(),
            buffer.getDouble(), buffer.getChar(), buffer.rewind().hashCode());
        buffer.asLongBuffer().put(new long[] {1, 2, 3});
        print(buffer.get(7), buffer.mismatch(ByteBuffer.allocate(9)), buffer.slice(3, 8).getLong());
      }
      eval(() -> buffer.getLong(25));
      eval(() -> buffer.asReadOnlyBuffer().put((byte) 0));
    }
  }
}
