package io;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

public class Compression {
  public static void main(String[] args) throws IOException {
    byte[] text = "to be or not to be ".repeat(2000).getBytes();
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(text);
    }
    print(packed.size() < 500,
        Arrays.equals(text,
            new GZIPInputStream(new ByteArrayInputStream(packed.toByteArray())).readAllBytes()));
    eval(() -> new InflaterInputStream(new ByteArrayInputStream(text)).read());
    try (ZipOutputStream zip = new ZipOutputStream(new FileOutputStream("test.zip"))) {
      for (int i = 0; i < 3; i++) {
        zip.putNextEntry(new ZipEntry("folder/" + i));
        zip.write(text, i, i * 1000);
      }
    }
    try (ZipFile zip = new ZipFile("test.zip")) {
      for (ZipEntry entry : Collections.list(zip.entries()))
        print(entry, entry.getCrc(), zip.getInputStream(entry).readAllBytes().length);
    }
  }
}
