// stderr: compare
package language;

import static probe.Probe.print;

public class UnusualNames {
  static class Größe {
    int 長さ = 3;
    int $ = 4;

    int 𝒳() {
      throw new IllegalStateException("λ" + 長さ + $);
    }
  }

  record Точка(int икс) {}

  public static void main(String[] args) throws Exception {
    print(Größe.class, Größe.class.getDeclaredFields(), new Точка(1));
    print(Class.forName("language.UnusualNames$Größe").getDeclaredMethod("𝒳"));
    try {
      new Größe().𝒳();
    } catch (IllegalStateException e) {
      e.printStackTrace();
    }
  }
}
