package io;

import static probe.Probe.eval;
import static probe.Probe.exec;
import static probe.Probe.print;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;

public class NioFiles {
  public static void main(String[] args) throws IOException {
    Path file = Files.createDirectories(Path.of("top/sub")).resolve("text");
    Files.writeString(file, "one\ntwo\n");
    Files.write(file, List.of("three"), StandardOpenOption.APPEND);
    Files.copy(file, Path.of("top/copy"));
    Path link = Files.createSymbolicLink(Path.of("top/link"), Path.of("sub/text"));
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
    Files.setLastModifiedTime(file, FileTime.fromMillis(1000));
    print(Files.readAllLines(link), Files.isSameFile(link, file),
        new TreeSet<>(Files.getPosixFilePermissions(link)), Files.getLastModifiedTime(file));
    try (Stream<Path> tree = Files.walk(Path.of("top"))) {
      print(tree.sorted().toList());
    }
    try (FileChannel channel =
             FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      channel.map(FileChannel.MapMode.READ_WRITE, 0, 3).put(0, (byte) 'O');
      print(channel.lock().isValid(), channel.size(), Files.mismatch(file, Path.of("top/copy")));
    }
    exec(() -> Files.delete(Path.of("top")));
    eval(() -> Files.size(Path.of("absent")));
    eval(() -> Files.createFile(Path.of("top/copy")));
  }
}
