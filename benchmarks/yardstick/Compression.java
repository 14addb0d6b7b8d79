package yardstick;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.zip.CRC32;

/** Byte and bit work: packs text by back references, unpacks it, and takes its CRC. */
final class Compression extends Program {
  private static final int SHORTEST = 4;
  private static final int LONGEST = 127;
  private static final int WINDOW = 0xffff;

  private final byte[] text = new byte[1 << 20];

  Compression() {
    super(418159766742L);
    SplittableRandom random = new SplittableRandom(10);
    for (int i = 0; i < text.length;) {
      int word = random.nextInt(1, 40) * random.nextInt(1, 40) * 0x2545f491 >>> 4;
      for (; word != 0 && i < text.length - 1; word /= 19) text[i++] = (byte) ('a' + word % 19);
      text[i++] = ' ';
    }
  }

  private static int hash(byte[] data, int at) {
    int word = data[at] | data[at + 1] << 8 | data[at + 2] << 16 | data[at + 3] << 24;
    return word * 0x9e3779b1 >>> 18;
  }

  /** ASCII stands for itself. A negative byte is minus a length, and a distance follows it. */
  private static byte[] pack(byte[] data) {
    byte[] packed = new byte[data.length];
    int[] lastSeen = new int[1 << 14];
    int size = 0;
    for (int at = 0; at < data.length;) {
      int length = 0;
      int distance = 0;
      if (at + LONGEST < data.length) {
        int slot = hash(data, at);
        distance = at - lastSeen[slot];
        lastSeen[slot] = at;
      }
      if (distance > 0 && distance <= WINDOW) {
        while (length < LONGEST && data[at + length] == data[at - distance + length]) length++;
      }
      if (length < SHORTEST) {
        packed[size++] = data[at++];
        continue;
      }
      packed[size++] = (byte) -length;
      packed[size++] = (byte) distance;
      packed[size++] = (byte) (distance >> 8);
      at += length;
    }
    return Arrays.copyOf(packed, size);
  }

  private static byte[] unpack(byte[] packed, int size) {
    byte[] data = new byte[size];
    for (int from = 0, to = 0; from < packed.length;) {
      byte code = packed[from++];
      if (code >= 0) {
        data[to++] = code;
        continue;
      }
      int distance = packed[from++] & 0xff | (packed[from++] & 0xff) << 8;
      for (int end = to - code; to < end; to++) data[to] = data[to - distance];
    }
    return data;
  }

  @Override
  long run() {
    byte[] packed = pack(text);
    byte[] restored = unpack(packed, text.length);
    CRC32 crc = new CRC32();
    crc.update(restored);
    return Arrays.equals(text, restored) ? mix(packed.length, crc.getValue()) : -1;
  }
}
