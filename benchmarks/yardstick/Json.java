package yardstick;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Parses a JSON document into maps and lists. */
final class Json extends Program {
  static final class Parser {
    private final String text;
    private int position;

    Parser(String text) { this.text = text; }

    Object value() {
      if (accept('{')) return object();
      if (accept('[')) return array();
      if (accept('"')) return string();
      int start = position;
      while (",]} \n".indexOf(text.charAt(position)) < 0) position++;
      String word = text.substring(start, position);
      return switch (word) {
        case "true" -> true;
        case "false" -> false;
        case "null" -> null;
        default -> word.indexOf('.') < 0 ? (Object) Long.valueOf(word) : Double.valueOf(word);
      };
    }

    private boolean accept(char wanted) {
      while (Character.isWhitespace(text.charAt(position))) position++;
      if (text.charAt(position) != wanted) return false;
      position++;
      return true;
    }

    private void require(char wanted) {
      if (!accept(wanted)) throw new IllegalArgumentException("no " + wanted + " at " + position);
    }

    private Map<String, Object> object() {
      Map<String, Object> members = new LinkedHashMap<>();
      while (!accept('}')) {
        if (!members.isEmpty()) require(',');
        require('"');
        String name = string();
        require(':');
        members.put(name, value());
      }
      return members;
    }

    private List<Object> array() {
      List<Object> elements = new ArrayList<>();
      while (!accept(']')) {
        if (!elements.isEmpty()) require(',');
        elements.add(value());
      }
      return elements;
    }

    private String string() {
      StringBuilder content = new StringBuilder();
      for (char c; (c = text.charAt(position++)) != '"';) {
        if (c == '\\' && (c = text.charAt(position++)) == 'n') c = '\n';
        content.append(c);
      }
      return content.toString();
    }
  }

  private final String document;

  Json() {
    super(-2215486276805522544L);
    SplittableRandom random = new SplittableRandom(2);
    List<String> orders = new ArrayList<>();
    for (int id = 0; id < 500; id++) {
      orders.add("{\"id\": " + id + ", \"customer\": {\"name\": \"customer " + random.nextInt(9999)
          + "\", \"note\": \"said \\\"soon\\\"\\n\", \"member\": " + random.nextBoolean()
          + "},\n \"total\": " + random.nextInt(90000) / 100.0 + ", \"coupon\": null, \"items\": "
          + random.ints(random.nextInt(8), 0, 100000).boxed().toList() + "}");
    }
    document = orders.toString();
  }

  @Override
  long run() {
    long checksum = 0;
    for (int i = 0; i < 10; i++) checksum = mix(checksum, new Parser(document).value().hashCode());
    return checksum;
  }
}
