import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * The main class of every app process: it attaches to the system server, and runs a message loop.
 */
public final class ActivityThread {
  private static final String QUIT = "quit";

  private ActivityThread() {}

  /** Takes the system server's socket and the app's name. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Link server = new Link(SocketChannel.open(UnixDomainSocketAddress.of(args[0])));
    BlockingQueue<String> messages = new LinkedBlockingQueue<>();
    Thread binder = new Thread(() -> {
      for (String line; (line = server.receive()) != null; ) messages.add(line);
      messages.add(QUIT);
    }, "binder");
    binder.setDaemon(true);
    binder.start();

    server.send(args[1] + " " + ProcessHandle.current().pid());
    for (String message; !(message = messages.take()).equals(QUIT); ) {
      if (message.equals("crash")) throw new IllegalStateException(args[1] + " has a bug");
      server.send("handled " + message);
    }
  }
}
