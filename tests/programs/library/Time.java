// gc-stress: 1000
package library;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Period;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAdjusters;
import java.util.Date;
import java.util.Locale;

public class Time {
  public static void main(String[] args) {
    LocalDate leap = LocalDate.of(2020, 2, 29);
    print(leap.plusYears(1), leap.getDayOfWeek(), leap.toEpochDay(),
        Period.between(leap, LocalDate.of(2023, 1, 1)),
        leap.with(TemporalAdjusters.firstInMonth(DayOfWeek.MONDAY)));
    ZonedDateTime gap = LocalDateTime.of(2021, 3, 28, 2, 30).atZone(ZoneId.of("Europe/Berlin"));
    print(gap, gap.withZoneSameInstant(ZoneId.of("Asia/Kolkata")),
        Duration.between(gap.minusDays(1), gap));
    print(DateTimeFormatter.RFC_1123_DATE_TIME.format(gap),
        DateTimeFormatter.ofPattern("EEEE d MMMM uuuu", Locale.US).format(gap));
    print(Instant.parse("1969-12-31T23:59:59.5Z").toEpochMilli(), new Date(86_400_000L),
        ZoneId.systemDefault());
    eval(() -> LocalDate.parse("2021-02-29"));
    long before = System.nanoTime();
    print(Year.now().getValue() > 2020, Instant.now().toEpochMilli() <= System.currentTimeMillis(),
        System.nanoTime() >= before);
  }
}
