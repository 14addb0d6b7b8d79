// stdin: It was the best of times, it was the worst of times,
// stdin: it was the age of wisdom, it was the age of foolishness.
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Prints the commonest words of some files, or of standard input. Usage: WordFrequency [FILE...] */
public class WordFrequency {
  private static final Pattern WORD = Pattern.compile("\\p{L}+(?:'\\p{L}+)?");
  private static final int ROWS = 10;
  private static final int BAR_WIDTH = 40;

  public static void main(String[] args) throws IOException {
    StringBuilder text = new StringBuilder();
    if (args.length == 0) text.append(new String(System.in.readAllBytes(), StandardCharsets.UTF_8));
    for (String file : args) text.append(Files.readString(Path.of(file))).append('\n');

    Map<String, Long> counts = WORD.matcher(text).results()
        .map(match -> match.group().toLowerCase(Locale.ROOT))
        .collect(Collectors.groupingBy(word -> word, Collectors.counting()));
    long total = counts.values().stream().mapToLong(Long::longValue).sum();
    long most = counts.values().stream().max(Comparator.naturalOrder()).orElse(1L);

    System.out.printf("%d words, %d different%n", total, counts.size());
    counts.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed()
            .thenComparing(Map.Entry.comparingByKey()))
        .limit(ROWS)
        .forEach(row -> System.out.printf("%-14s %6d %5.1f%% %s%n", row.getKey(), row.getValue(),
            100.0 * row.getValue() / total, "#".repeat((int) (BAR_WIDTH * row.getValue() / most))));
  }
}
