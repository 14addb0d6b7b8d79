package io;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.FileReader;
import java.io.IOException;
import java.io.RandomAccessFile;

public class FileStreams {
  public static void main(String[] args) throws IOException {
    File file = new File("d\u00e4ta.bin");
    try (DataOutputStream out =
             new DataOutputStream(new BufferedOutputStream(new FileOutputStream(file)))) {
      out.writeUTF("a\0\u20ac");
      for (int i = 0; i < 3000; i++) out.writeDouble(i / 4.0);
    }
    try (RandomAccessFile random = new RandomAccessFile(file, "rw")) {
      print(random.readUTF().length(), random.length());
      random.seek(8 + 8 * 2999);
      print(random.readDouble(), random.read());
      random.setLength(10);
    }
    FileInputStream in = new FileInputStream(file);
    print(in.available(), in.skip(2), in.readAllBytes());
    in.close();
    eval(in::read);
    eval(() -> new FileReader("absent"));
    print(new File("a/b").mkdirs(), file.renameTo(new File("a/moved")), file.exists(),
        new File("a").delete(), new File("a/moved").length());
  }
}
