import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * A zygote's first child. It has the zygote fork app processes, sends each the messages of a
 * script, and starts again an app that crashes. It ends when all scripts have.
 */
public final class SystemServer {
  private static final Map<String, Queue<String>> SCRIPTS = Map.of(
      "clock", script("create", "resume", "pause"),
      "mail", script("create", "crash", "create", "resume"),
      "notes", script("create", "resume"));

  private final ZygoteProcess zygote;
  private final ServerSocketChannel socket;
  private final Path address;

  private SystemServer(ZygoteProcess zygote, ServerSocketChannel socket, Path address) {
    this.zygote = zygote;
    this.socket = socket;
    this.address = address;
  }

  public static void main(String[] args) throws Exception {
    Path address = Files.createTempDirectory("system_server").resolve("socket");
    Path zygoteSocket = Path.of(System.getProperty("morula.zygote.socket"));
    ExecutorService binders = Executors.newFixedThreadPool(SCRIPTS.size());
    try (ZygoteProcess zygote = ZygoteProcess.connect("x86_64", zygoteSocket);
        ServerSocketChannel socket = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      socket.bind(UnixDomainSocketAddress.of(address));
      log("system_server", "pid " + ProcessHandle.current().pid() + ", zygote " + zygote.pid());
      SystemServer server = new SystemServer(zygote, socket, address);
      for (String app : SCRIPTS.keySet()) server.startApp(app);
      List<Future<?>> threads = SCRIPTS.keySet().stream()
          .<Future<?>>map(app -> binders.submit(server::serveUntilAnAppFinishes)).toList();
      for (Future<?> thread : threads) thread.get();
      log("system_server", "all apps have finished");
    } finally {
      binders.shutdownNow();
      Files.deleteIfExists(address);
      Files.delete(address.getParent());
    }
  }

  private void startApp(String app) throws IOException {
    zygote.start(List.of("--nice-name=" + app), List.of("ActivityThread", address.toString(), app));
  }

  private Void serveUntilAnAppFinishes() throws IOException {
    while (true) {
      try (Link link = new Link(socket.accept())) {
        String[] greeting = link.receive().split(" ");
        String app = greeting[0];
        log(app, "attached as pid " + greeting[1]);
        if (runScript(app, link)) return null;
        log(app, "died, and is started again");
        startApp(app);
      }
    }
  }

  /** False if the app dies on the way. */
  private static boolean runScript(String app, Link link) throws IOException {
    for (String message; (message = SCRIPTS.get(app).poll()) != null; ) {
      link.send(message);
      String answer = link.receive();
      if (answer == null) return false;
      log(app, answer);
    }
    link.send("quit");
    return true;
  }

  private static Queue<String> script(String... messages) {
    return new ConcurrentLinkedQueue<>(List.of(messages));
  }

  private static void log(String tag, String text) {
    System.out.println(tag + ": " + text);
  }
}
