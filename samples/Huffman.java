// stdin: how much wood would a woodchuck chuck if a woodchuck could chuck wood
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;

/** Builds a Huffman code for standard input, prints it, and checks that the input decodes. */
public class Huffman {
  /** A leaf has no children. A branch has its least symbol, which breaks ties between weights. */
  record Node(int symbol, long weight, Node zero, Node one) {
    boolean isLeaf() { return zero == null; }
  }

  private static final int END = 256;

  static Node buildTree(byte[] data) {
    long[] counts = new long[END + 1];
    for (byte symbol : data) counts[symbol & 0xff]++;
    counts[END] = 1;
    PriorityQueue<Node> trees =
        new PriorityQueue<>(Comparator.comparingLong(Node::weight).thenComparingInt(Node::symbol));
    for (int symbol = 0; symbol <= END; symbol++) {
      if (counts[symbol] > 0) trees.add(new Node(symbol, counts[symbol], null, null));
    }
    while (trees.size() > 1) {
      Node zero = trees.remove();
      Node one = trees.remove();
      trees.add(new Node(Math.min(zero.symbol, one.symbol), zero.weight + one.weight, zero, one));
    }
    return trees.remove();
  }

  static void collectCodes(Node node, String prefix, Map<Integer, String> codes) {
    if (node.isLeaf()) {
      codes.put(node.symbol, prefix);
      return;
    }
    collectCodes(node.zero, prefix + 0, codes);
    collectCodes(node.one, prefix + 1, codes);
  }

  static byte[] encode(byte[] data, Map<Integer, String> codes) {
    BitSet bits = new BitSet();
    int position = 0;
    for (int i = 0; i <= data.length; i++) {
      String code = codes.get(i < data.length ? data[i] & 0xff : END);
      for (char bit : code.toCharArray()) bits.set(position++, bit == '1');
    }
    return Arrays.copyOf(bits.toByteArray(), (position + 7) / 8);
  }

  static byte[] decode(byte[] packed, Node root) {
    BitSet bits = BitSet.valueOf(packed);
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    for (int position = 0;;) {
      Node node = root;
      while (!node.isLeaf()) node = bits.get(position++) ? node.one : node.zero;
      if (node.symbol == END) return data.toByteArray();
      data.write(node.symbol);
    }
  }

  static String name(int symbol) {
    if (symbol == END) return "end";
    return symbol > ' ' && symbol < 127 ? "'" + (char) symbol + "'" : String.format("0x%02x", symbol);
  }

  public static void main(String[] args) throws IOException {
    byte[] data = System.in.readAllBytes();
    Node root = buildTree(data);
    Map<Integer, String> codes = new TreeMap<>();
    collectCodes(root, "", codes);
    codes.forEach((symbol, code) -> System.out.printf("%-5s %s%n", name(symbol), code));
    byte[] packed = encode(data, codes);
    System.out.printf("%d bytes became %d, and decode %s%n", data.length, packed.length,
        Arrays.equals(data, decode(packed, root)) ? "correctly" : "wrongly");
  }
}
