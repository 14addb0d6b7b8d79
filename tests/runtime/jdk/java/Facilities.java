import com.sun.net.httpserver.HttpServer;
import java.io.File;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.rmi.Remote;
import java.rmi.RemoteException;
import java.rmi.server.UnicastRemoteObject;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.SynchronousQueue;
import java.util.function.Supplier;
import java.util.prefs.Preferences;
import javax.swing.JTable;
import jdk.jfr.Event;

/** Uses one JDK module after another. Its servers listen on the loopback address. */
public class Facilities {
  public interface Greeter extends Remote {
    String greet(List<String> names) throws RemoteException;
  }

  static class Moment extends Event {}

  static Object rmi() throws Exception {
    System.setProperty("java.rmi.server.hostname", "127.0.0.1");
    Greeter server = names -> "hello " + names;
    Greeter stub = (Greeter) UnicastRemoteObject.exportObject(
        server, 0, null, port -> new ServerSocket(port, 0, InetAddress.getLoopbackAddress()));
    // A stub that has been sent somewhere takes a lease, which starts the distributed collector.
    String answer = new java.rmi.MarshalledObject<>(stub).get().greet(List.of("Ada"));
    return answer + UnicastRemoteObject.unexportObject(server, true);
  }

  static Object http() throws Exception {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext("/", exchange -> {
      exchange.sendResponseHeaders(200, 0);
      exchange.getResponseBody().write(exchange.getRequestURI().getPath().getBytes());
      exchange.close();
    });
    server.start();
    URL url = new URL("http", "127.0.0.1", server.getAddress().getPort(), "/path");
    String answer = new String(url.openConnection(Proxy.NO_PROXY).getInputStream().readAllBytes());
    server.stop(0);
    return answer;
  }

  static Object fileSystems() throws Exception {
    try (FileSystem zip = FileSystems.newFileSystem(Path.of("made.zip"), Map.of("create", "true"))) {
      Files.copy(Path.of(URI.create("jrt:/java.base/java/lang/Object.class")), zip.getPath("copy"));
      return Files.size(zip.getPath("copy"));
    } finally {
      Files.delete(Path.of("made.zip"));
    }
  }

  // By reflection, because javac warns of these classes.
  static Object signal() throws Exception {
    SynchronousQueue<Object> arrived = new SynchronousQueue<>();
    Class<?> type = Class.forName("sun.misc.Signal");
    Class<?> handler = Class.forName("sun.misc.SignalHandler");
    Object signal = type.getConstructor(String.class).newInstance("USR1");
    var put = MethodHandles.lookup().unreflect(SynchronousQueue.class.getMethod("put", Object.class));
    type.getMethod("handle", type, handler)
        .invoke(null, signal, MethodHandleProxies.asInterfaceInstance(handler, put.bindTo(arrived)));
    type.getMethod("raise", type).invoke(null, signal);
    return arrived.take();
  }

  static Object preferences() throws Exception {
    System.setProperty("java.util.prefs.userRoot", new File("").getAbsolutePath());
    new File(".java/.userPrefs").mkdirs();
    Preferences node = Preferences.userRoot().node("test");
    node.putInt("answer", 42);
    node.sync();
    return node.getInt("answer", 0);
  }

  static Object event() {
    Moment moment = new Moment();
    moment.commit();
    return moment.isEnabled();
  }

  static Object swing() {
    System.setProperty("java.awt.headless", "true");
    Supplier<JTable> table = () -> new JTable(3, 2);
    return table.get().getPreferredSize();
  }

  public static void main(String[] args) throws Exception {
    for (Callable<Object> use : List.<Callable<Object>>of(Facilities::rmi, Facilities::http,
             Facilities::fileSystems, Facilities::signal, Facilities::preferences,
             Facilities::event, Facilities::swing)) {
      System.out.println(use.call());
    }
  }
}
