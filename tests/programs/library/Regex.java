package library;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

public class Regex {
  public static void main(String[] args) {
    Matcher date = Pattern.compile("(?<year>\\d{4})-(\\d\\d)(?:-(\\d\\d))?")
                       .matcher("on 2021-09-14 or 1999-12.");
    while (date.find()) print(date.group("year"), date.group(3), date.start(), date.end(2));
    print(date.replaceAll("$2/${year}"), "a1b22c".split("(?<=\\d)(?=\\D)"),
        "aaa".replaceAll("a*?", "-"));
    print("abcabc".matches("(.+)\\1"), "\u00c9T\u00c9".matches("(?iu)\u00e9t\u00e9"),
        "\u03b1\ud83d\ude00".matches("\\p{IsGreek}."), "aaab".matches("a*+ab"));
    print("ab".repeat(300).matches("(a|b)*"),
        Pattern.compile("^\\w", Pattern.MULTILINE)
            .matcher("one\ntwo")
            .replaceAll(m -> m.group().toUpperCase()));
    eval(() -> Pattern.compile("(unclosed"));
  }
}
