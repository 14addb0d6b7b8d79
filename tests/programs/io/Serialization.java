// gc-stress: 1000
package io;

import static probe.Probe.exec;
import static probe.Probe.print;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

public class Serialization {
  record Point(int x, String label) implements Serializable {}

  static class Node implements Serializable {
    private static final long serialVersionUID = 1;
    final long id;
    transient int cache = 5;
    Node next = this;

    Node(long id) {
      this.id = id;
    }
  }

  public static void main(String[] args) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ObjectOutputStream out = new ObjectOutputStream(bytes);
    out.writeObject(new Node(7));
    out.writeObject(new Object[] {
        new Point(1, "p"), new TreeMap<>(Map.of("k", 2.5)), TimeUnit.DAYS, new int[][] {{1}}});
    print(Arrays.hashCode(bytes.toByteArray()));
    ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()));
    Node node = (Node) in.readObject();
    print(node.id, node.cache, node.next == node, in.readObject());
    exec(() -> out.writeObject(new Object()));
  }
}
