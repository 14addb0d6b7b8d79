package yardstick;

import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a web server's log with regular expressions. */
final class Patterns extends Program {
  private static final Pattern REQUEST = Pattern.compile(
      "(\\d+(?:\\.\\d+){3}) \\[([^]]+)] \"(GET|POST|PUT) (\\S+)\" (\\d{3}) (\\d+)");
  private static final Pattern IDENTIFIER = Pattern.compile("/(?:users|orders)/\\d+\\b");
  private static final String[] METHODS = {"GET", "GET", "POST", "PUT", "HEAD"};
  private static final String[] FOLDERS = {"users", "orders", "static/images"};

  private final String[] log = new String[10_000];

  Patterns() {
    super(4799413720083068526L);
    SplittableRandom random = new SplittableRandom(8);
    for (int i = 0; i < log.length; i++) {
      log[i] = "192.0.2." + random.nextInt(256) + " [day " + i / 100 + "] \""
          + METHODS[random.nextInt(METHODS.length)] + " /" + FOLDERS[random.nextInt(FOLDERS.length)]
          + "/" + random.nextInt(100_000) + "?page=" + i % 9 + "\" " + random.nextInt(2, 6) + "00 "
          + random.nextInt(50_000);
    }
  }

  @Override
  long run() {
    long checksum = 0;
    for (String line : log) {
      Matcher request = REQUEST.matcher(line);
      if (!request.matches()) continue;
      String route = IDENTIFIER.matcher(request.group(4)).replaceAll("/:id");
      checksum = mix(checksum, route.length() + Integer.parseInt(request.group(6)));
    }
    return checksum;
  }
}
