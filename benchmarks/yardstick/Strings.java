package yardstick;

import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** Builds, searches, splits, compares and encodes text. */
final class Strings extends Program {
  private static final String[] NAMES = {"alpha", "beta", "gamma", "delta", "epsilon", "zêta"};

  Strings() {
    super(2234369608331537064L);
  }

  private static String table(int seed) {
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < 200; row++) {
      String label = NAMES[(row + seed) % NAMES.length] + "-" + row * seed + '/' + (row % 7 == 0);
      text.append(row).append(',').append(label).append(',').append(31L * row * row).append('\n');
    }
    return text.toString();
  }

  @Override
  long run() {
    long checksum = 0;
    for (int seed = 1; seed <= 100; seed++) {
      String table = table(seed);
      String greatest = "";
      for (String line : table.split("\n")) {
        String label = line.substring(line.indexOf(',') + 1, line.lastIndexOf(','));
        if (label.contains("true")) label = label.toUpperCase(Locale.ROOT);
        if (label.compareTo(greatest) > 0) greatest = label;
        checksum = mix(checksum, label.replace('-', '_').hashCode());
      }
      byte[] encoded = table.replace("gamma", "γ").getBytes(StandardCharsets.UTF_8);
      checksum = mix(checksum, new String(encoded, StandardCharsets.UTF_8).indexOf(greatest));
    }
    return checksum;
  }
}
