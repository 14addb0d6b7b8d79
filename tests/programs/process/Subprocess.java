package process;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.io.OutputStream;

public class Subprocess {
  public static void main(String[] args) throws Exception {
    ProcessBuilder builder = new ProcessBuilder("/bin/sh", "-c", "tr a-z A-Z; echo $WORD; exit 5");
    builder.environment().put("WORD", "word");
    Process shell = builder.start();
    try (OutputStream input = shell.getOutputStream()) {
      input.write("text\n".getBytes());
    }
    print(new String(shell.getInputStream().readAllBytes()), shell.waitFor());
    print(new ProcessBuilder("/bin/echo", "inherited").inheritIO().start().waitFor());
    Process reader = new ProcessBuilder("/bin/cat").start();
    print(reader.isAlive(), reader.toHandle().parent().get().equals(ProcessHandle.current()));
    reader.toHandle().destroy();
    print(reader.waitFor());
    eval(() -> new ProcessBuilder("/no/such/program").start());
  }
}
