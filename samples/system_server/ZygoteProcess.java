import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Asks a zygote for processes, in Android's wire protocol. Threads may share it. */
public final class ZygoteProcess implements Closeable {
  private final SocketChannel channel;
  private final DataInputStream in;
  private final OutputStream out;

  private ZygoteProcess(Path socket) throws IOException {
    channel = SocketChannel.open(UnixDomainSocketAddress.of(socket));
    in = new DataInputStream(Channels.newInputStream(channel));
    out = Channels.newOutputStream(channel);
  }

  /** Connects to the first of the sockets whose zygote supports the ABI, such as "x86_64". */
  public static ZygoteProcess connect(String abi, Path... sockets) throws IOException {
    IOException failure = new IOException("no zygote supports the ABI " + abi);
    for (Path socket : sockets) {
      try {
        ZygoteProcess zygote = new ZygoteProcess(socket);
        if (zygote.abis().contains(abi)) return zygote;
        zygote.close();
      } catch (IOException e) {
        failure.addSuppressed(e);
      }
    }
    throw failure;
  }

  public List<String> abis() throws IOException {
    return List.of(query("--query-abi-list").split(","));
  }

  public long pid() throws IOException {
    return Long.parseLong(query("--get-pid"));
  }

  /**
   * Forks a process and gives its pid. The options are such as "--nice-name=mail" or
   * "--setuid=10001". The command is a main class and its arguments, which options of `java` may
   * precede.
   */
  public synchronized long start(List<String> options, List<String> command) throws IOException {
    List<String> arguments = new ArrayList<>(List.of("--runtime-args"));
    arguments.addAll(options);
    arguments.add("--");
    arguments.addAll(command);
    send(arguments);
    int pid = in.readInt();
    if (pid < 0) throw new IOException("the zygote did not fork " + command);
    in.readBoolean(); // Whether it runs under a wrapper.
    return pid;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private synchronized String query(String request) throws IOException {
    send(List.of(request));
    return new String(in.readNBytes(in.readInt()), StandardCharsets.US_ASCII);
  }

  // The protocol has no escapes, so a line break would let an argument pose as another request.
  private void send(List<String> arguments) throws IOException {
    StringBuilder text = new StringBuilder().append(arguments.size()).append('\n');
    for (String argument : arguments) {
      if (argument.chars().anyMatch(c -> c == '\n' || c == '\r' || c == 0)) {
        throw new IllegalArgumentException("an argument holds a line break or a NUL");
      }
      text.append(argument).append('\n');
    }
    out.write(text.toString().getBytes(StandardCharsets.UTF_8));
  }
}
