// options: -Djava.security.manager=allow
// gc-stress: 2000
package platform;

import static probe.Probe.eval;
import static probe.Probe.exec;
import static probe.Probe.print;

import java.io.File;
import java.io.IOException;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.security.PrivilegedExceptionAction;

@SuppressWarnings("removal")
public class AccessControl {
  static class Manager extends SecurityManager {
    @Override
    public void checkExit(int status) {
      throw new SecurityException("exit " + status + " from " + getClassContext()[3]);
    }
  }

  public static void main(String[] args) {
    System.setSecurityManager(new Manager());
    exec(() -> System.exit(3));
    eval(() -> System.getProperty("java.specification.version"));
    eval(() -> System.getProperty("user.home"));
    eval(() -> AccessController.doPrivileged((PrivilegedAction<?>) () -> new File("x").delete()));
    eval(() -> AccessController.doPrivileged((PrivilegedExceptionAction<?>) () -> {
      throw new IOException("checked");
    }));
    print(String.format("%s", java.sql.Date.valueOf("2020-01-02")));
  }
}
