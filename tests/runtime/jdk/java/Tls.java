import static probe.Probe.inThreads;
import static probe.Probe.print;

import java.io.File;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.KeyStore;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;

/** Talks TLS to itself, with the key store and the password of its arguments. */
public class Tls {
  public static void main(String[] args) throws Exception {
    KeyStore store = KeyStore.getInstance(new File(args[0]), args[1].toCharArray());
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, args[1].toCharArray());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);

    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (
        ServerSocket server = context.getServerSocketFactory().createServerSocket(0, 1, loopback)) {
      inThreads(2, side -> {
        try (Socket socket = side == 0
                ? server.accept()
                : context.getSocketFactory().createSocket(loopback, server.getLocalPort())) {
          if (side == 0) {
            socket.getOutputStream().write(socket.getInputStream().read() + 1);
            return;
          }
          socket.getOutputStream().write(41);
          print(socket.getInputStream().read(), ((SSLSocket) socket).getSession().getCipherSuite());
        }
      });
    }
  }
}
