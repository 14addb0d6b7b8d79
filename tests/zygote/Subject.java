import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TimeZone;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;

/** What the zygote's tests launch. The first argument says what to do. */
public final class Subject {
  private Subject() {}

  public static void main(String[] args) throws Exception {
    switch (args[0]) {
      case "echo" -> {
        System.out.println(args[1]);
        System.exit(Integer.parseInt(args[2]));
      }
      case "describe" -> describe(args);
      case "cat" -> System.in.transferTo(System.out);
      case "read" -> System.out.print(Files.readString(Path.of(args[1])));
      case "shell" ->
        System.exit(new ProcessBuilder("sh", "-c", args[1]).inheritIO().start().waitFor());
      case "descriptors" -> descriptors();
      case "random" -> random();
      case "console" -> console();
      case "wait" -> await(args);
      case "listen" -> listen(Integer.parseInt(args[1]));
      case "hoard" -> hoard();
      case "recurse" -> main(args);
      default -> throw new IllegalArgumentException(args[0]);
    }
  }

  private static void describe(String[] args) throws IOException {
    for (String argument : args) System.out.println(Arrays.toString(argument.chars().toArray()));
    new TreeMap<>(System.getenv())
        .forEach((name, value) -> System.out.println(name + " " + value.hashCode()));
    new TreeMap<>(System.getProperties())
        .forEach((name, value) -> System.out.println(name + ": " + value));
    System.out.println(new File("x").getAbsolutePath() + " " + Path.of("x").toAbsolutePath());
    System.out.println(Locale.getDefault() + " " + TimeZone.getDefault().getID() + " \u00e9");
    System.out.println(
        Subject.class.desiredAssertionStatus() + " " + Runtime.getRuntime().maxMemory());
    System.out.println(Subject.class.getResource("Subject.class"));
    System.out.println(
        Thread.getAllStackTraces().keySet().stream().map(Thread::getName).sorted().toList());
    System.out.print(Files.readString(Path.of("/proc/self/limits")));
    System.out.println(Arrays.toString(Files.readAllBytes(Path.of("/proc/self/cmdline"))));
    for (String line : Files.readAllLines(Path.of("/proc/self/status"))) {
      if (line.matches("(Name|Umask|SigIgn|SigBlk):.*")) System.out.println(line);
    }
  }

  private static void hoard() {
    List<long[]> kept = new ArrayList<>();
    while (true) kept.add(new long[1000]);
  }

  private static void descriptors() throws IOException {
    for (String fd : new File("/proc/self/fd").list()) {
      Path link = Path.of("/proc/self/fd", fd);
      if (Files.exists(link))
        System.out.println(fd + " " + Files.readSymbolicLink(link).getFileName());
    }
  }

  private static void random() throws Exception {
    List<Integer> deck = new ArrayList<>();
    while (deck.size() < 30) deck.add(deck.size());
    Collections.shuffle(deck);
    File temporary = File.createTempFile("subject", null);
    Path folder = Files.createTempDirectory("subject");
    List.of(Math.random(), StrictMath.random(), new Random().nextLong(), deck, UUID.randomUUID(),
            ThreadLocalRandom.current().nextLong(), new SplittableRandom().nextLong(), temporary,
            folder, new SecureRandom().nextLong(), SecureRandom.getInstance("SHA1PRNG").nextLong(),
            SecureRandom.getInstance("DRBG").nextLong())
        .forEach(System.out::println);
    temporary.delete();
    Files.delete(folder);
  }

  private static void console() {
    sun.misc.Signal.handle(new sun.misc.Signal("WINCH"), signal -> System.out.println("resized"));
    Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook")));
    System.out.println("pid " + ProcessHandle.current().pid());
    for (String line; (line = System.console().readLine("> ")) != null; ) {
      if (line.equals("login")) line = new String(System.console().readPassword("password: "));
      System.out.println("got " + line.length());
    }
  }

  /** Prints its pid, and exits with the status that it then reads. */
  private static void await(String[] args) throws IOException {
    if (args.length > 1)
      Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook")));
    System.out.println(ProcessHandle.current().pid());
    if (args.length > 2) System.out.close();
    System.exit(new FileInputStream(java.io.FileDescriptor.in).read() - '0');
  }

  /** Exits while another thread is blocked on a port of the loopback interface, and prints that. */
  private static void listen(int port) throws Exception {
    ServerSocket socket = new ServerSocket(port, 1, java.net.InetAddress.getLoopbackAddress());
    Thread acceptor = new Thread(() -> {
      try {
        socket.accept();
      } catch (IOException e) {
        e.printStackTrace();
      }
    });
    acceptor.setDaemon(true);
    acceptor.start();
    while (acceptor.getStackTrace().length == 0 || !acceptor.getStackTrace()[0].isNativeMethod()) {
      Thread.yield();
    }
    System.out.println(socket.getLocalPort());
  }
}
