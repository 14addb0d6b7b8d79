// gc-stress: 2000
package platform;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.Pipe;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchService;
import java.util.Map;

public class Channels {
  static void mapAndLock(Path file) throws Exception {
    try (FileChannel channel = FileChannel.open(
             file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
        FileLock lock = channel.lock()) {
      channel.map(FileChannel.MapMode.READ_WRITE, 0, 8).putLong(0x0102030405060708L);
      print(lock.isValid(), Files.readAllBytes(file));
    }
    try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(file)) {
      print(channel.read(ByteBuffer.allocate(16), 2).get());
    }
  }

  static void watch(Path folder) throws Exception {
    try (WatchService watcher = folder.getFileSystem().newWatchService()) {
      Files.createDirectory(folder).register(watcher, StandardWatchEventKinds.ENTRY_CREATE);
      Files.createSymbolicLink(folder.resolve("link"), Path.of("nowhere"));
      print(watcher.take().pollEvents().get(0).context());
    }
  }

  static void talkLocally() throws Exception {
    try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        SocketChannel client =
            SocketChannel.open(server.bind(UnixDomainSocketAddress.of("socket")).getLocalAddress());
        SocketChannel peer = server.accept()) {
      print(client.write(ByteBuffer.allocate(3)), peer.read(ByteBuffer.allocate(9)));
    }
    try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      socket.send(new DatagramPacket(new byte[] {7, 8}, 2, socket.getLocalSocketAddress()));
      DatagramPacket packet = new DatagramPacket(new byte[3], 3);
      socket.receive(packet);
      print(packet.getLength(), packet.getData());
    }
  }

  static void interruptRead() throws Exception {
    Pipe pipe = Pipe.open();
    Thread reader = new Thread(() -> eval(() -> pipe.source().read(ByteBuffer.allocate(1))));
    reader.start();
    Thread.sleep(50);
    reader.interrupt();
    reader.join();
  }

  public static void main(String[] args) throws Exception {
    mapAndLock(Path.of("mapped"));
    watch(Path.of("watched"));
    talkLocally();
    interruptRead();
    try (FileSystem zip = FileSystems.newFileSystem(Path.of("a.zip"), Map.of("create", "true"))) {
      print(Files.size(Files.writeString(zip.getPath("entry"), "text")));
    }
  }
}
