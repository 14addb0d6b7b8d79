import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.servlet.ServletContextHandler;

/** Serves a servlet with Jetty on the loopback address, and calls it with the JDK's client. */
public class Web {
  public static class Greeter extends HttpServlet {
    private static final long serialVersionUID = 1;

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
      response.getWriter().print("hello " + request.getParameter("name"));
    }
  }

  public static void main(String[] args) throws Exception {
    Server server = new Server(new InetSocketAddress("127.0.0.1", 0));
    new ServletContextHandler(server, "/").addServlet(Greeter.class, "/greet");
    server.start();
    HttpClient client = HttpClient.newHttpClient();
    for (String path : new String[] {"greet?name=Ada", "missing"}) {
      URI uri = server.getURI().resolve(path);
      HttpResponse<String> response = client.send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString());
      System.out.println(response.statusCode() + " " + response.body().lines().findFirst().orElse(""));
    }
    server.stop();
  }
}
