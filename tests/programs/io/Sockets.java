package io;

import static probe.Probe.eval;
import static probe.Probe.inThreads;
import static probe.Probe.print;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;

public class Sockets {
  static void echo(ServerSocket server) throws IOException {
    try (Socket peer = server.accept()) {
      peer.getInputStream().transferTo(peer.getOutputStream());
    }
  }

  static void ask(ServerSocket server) throws IOException {
    try (SocketChannel channel = SocketChannel.open(server.getLocalSocketAddress());
        Selector selector = Selector.open()) {
      channel.write(ByteBuffer.wrap(new byte[] {42}));
      channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
      ByteBuffer reply = ByteBuffer.allocate(2);
      print(selector.select(), channel.read(reply), reply.array());
    }
  }

  public static void main(String[] args) throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      inThreads(2, thread -> {
        if (thread == 0) echo(server);
        if (thread == 1) ask(server);
      });
      server.setSoTimeout(1);
      eval(server::accept);
    }
  }
}
