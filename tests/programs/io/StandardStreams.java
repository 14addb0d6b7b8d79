// stdin: 3 4.5 word
// stdin: zwölf €
// stdin:
// stdin: last
// stderr: compare
package io;

import static probe.Probe.print;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.util.Scanner;

public class StandardStreams {
  public static void main(String[] args) throws IOException {
    BufferedReader reader = new BufferedReader(new InputStreamReader(System.in));
    Scanner scanner = new Scanner(reader.readLine());
    print(scanner.nextInt() * scanner.nextDouble(), scanner.next(), scanner.hasNext());
    reader.lines().forEach(line -> System.err.println(line.length() + line));
    print(System.in.read(), System.console());
    PrintStream original = System.out;
    ByteArrayOutputStream captured = new ByteArrayOutputStream();
    for (int i = 0; i < 100; i++) {
      System.setOut(i % 2 == 0 ? new PrintStream(captured, true) : original);
      System.out.print(i % 10);
    }
    print("", captured);
    System.setIn(new ByteArrayInputStream(new byte[] {7}));
    print(System.in.read());
  }
}
