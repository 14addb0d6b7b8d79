// gc-stress: 1000
package library;

import static probe.Probe.print;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.zip.Adler32;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;

public class Digests {
  public static void main(String[] args) throws Exception {
    byte[] data = new byte[5003];
    new Random(2).nextBytes(data);
    for (String name : List.of("MD5", "SHA-1", "SHA-256", "SHA-512", "SHA3-256")) {
      print(name, HexFormat.of().formatHex(MessageDigest.getInstance(name).digest(data)));
    }
    for (Checksum checksum : List.of(new CRC32(), new CRC32C(), new Adler32())) {
      checksum.update(data, 1, 4999);
      checksum.update(7);
      checksum.update(ByteBuffer.allocateDirect(100).put(data, 0, 99).flip());
      print(checksum.getValue());
    }
    print(UUID.nameUUIDFromBytes(data), UUID.randomUUID().version(),
        new SplittableRandom(1).nextDouble(), new Random(1).nextGaussian());
  }
}
