// args: 2024
import java.time.DayOfWeek;
import java.time.Month;
import java.time.Year;
import java.time.YearMonth;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Prints a year's calendar, three months abreast. Usage: Calendar [YEAR] */
public class Calendar {
  private static final int MONTH_WIDTH = 20;
  private static final int WEEKS = 6;

  static String centre(String text, int width) {
    return String.format("%-" + width + "s", " ".repeat((width - text.length()) / 2) + text);
  }

  static List<String> page(YearMonth month) {
    List<String> lines = new ArrayList<>();
    lines.add(centre(month.getMonth().getDisplayName(TextStyle.FULL, Locale.US), MONTH_WIDTH));
    lines.add(Arrays.stream(DayOfWeek.values())
        .map(day -> day.getDisplayName(TextStyle.SHORT, Locale.US).substring(0, 2))
        .collect(Collectors.joining(" ")));
    int firstMonday = 2 - month.atDay(1).getDayOfWeek().getValue();
    for (int week = 0; week < WEEKS; week++) {
      int monday = firstMonday + 7 * week;
      lines.add(IntStream.range(monday, monday + 7)
          .mapToObj(day -> month.isValidDay(day) ? String.format("%2d", day) : "  ")
          .collect(Collectors.joining(" ")));
    }
    return lines;
  }

  public static void main(String[] args) {
    Year year = args.length > 0 ? Year.parse(args[0]) : Year.now();
    System.out.println(centre(year.toString(), 3 * MONTH_WIDTH + 6).stripTrailing());
    for (int first = 1; first <= 12; first += 3) {
      List<List<String>> pages = IntStream.range(first, first + 3)
          .mapToObj(month -> page(year.atMonth(Month.of(month)))).toList();
      for (int i = 0; i < pages.get(0).size(); i++) {
        int line = i;
        System.out.println(pages.stream().map(page -> page.get(line))
            .collect(Collectors.joining("   ")).stripTrailing());
      }
    }
  }
}
