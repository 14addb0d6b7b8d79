package library;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Base64;
import java.util.HexFormat;

public class Charsets {
  public static void main(String[] args) {
    String text = "a\u00e9\u20ac\u65e5\ud83d\ude00\ud800";
    HexFormat hex = HexFormat.of();
    for (String name :
        "UTF-8 UTF-16 UTF-16LE UTF-32 ISO-8859-1 US-ASCII windows-1252 Shift_JIS IBM037".split(
            " ")) {
      Charset charset = Charset.forName(name);
      byte[] bytes = text.getBytes(charset);
      print(charset, hex.formatHex(bytes), new String(bytes, charset));
    }
    byte[] broken = hex.parseHex("41c328e282f09f");
    print(new String(broken, StandardCharsets.UTF_8).chars().toArray(),
        Base64.getEncoder().encodeToString(broken), Base64.getDecoder().decode("AP8="));
    eval(() -> StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(broken)));
    print(Normalizer.normalize("e\u0301", Normalizer.Form.NFC).length(),
        URLEncoder.encode(text, StandardCharsets.UTF_8), Character.getType(0x1f600));
  }
}
