// gc-stress: 20000
package platform;

import static probe.Probe.print;

import java.nio.charset.Charset;
import java.text.Collator;
import java.text.Normalizer;
import java.text.NumberFormat;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.FormatStyle;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;

public class Locales {
  public static void main(String[] args) {
    ZonedDateTime time = Instant.ofEpochSecond(1_700_000_000).atZone(ZoneId.of("Asia/Kolkata"));
    for (Locale locale : List.of(Locale.US, Locale.GERMANY, Locale.JAPAN, new Locale("ar", "EG"))) {
      print(String.format(locale, "%,.2f %tB", 1234567.891, time), locale.getDisplayName(locale));
      print(NumberFormat.getCurrencyInstance(locale).format(-9.5),
          DateTimeFormatter.ofLocalizedDate(FormatStyle.FULL).withLocale(locale).format(time));
    }
    print(TimeZone.getTimeZone("America/Sao_Paulo").getOffset(1_100_000_000_000L));
    print(Collator.getInstance(Locale.FRENCH).compare("c\u00f4te", "cot\u00e9"));
    print("TITLE".toLowerCase(new Locale("tr")),
        Normalizer.normalize("\ufb01", Normalizer.Form.NFKC));
    print("\u65e5\u672c".getBytes(Charset.forName("ISO-2022-JP")), Character.getName(0x1f600));
  }
}
