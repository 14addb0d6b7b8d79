package basics;

public class StringIdentity {
  static class Other {
    static final String CONSTANT = "sha"
        + "red";

    static String literal() {
      return "shared";
    }
  }

  public static void main(String[] args) {
    String built = new StringBuilder("sha").append("red").toString();
    System.out.println("shared" == Other.literal());
    System.out.println(Other.CONSTANT == Other.literal());
    System.out.println(built == "shared");
    System.out.println(built.intern() == "shared");
    String fresh = new StringBuilder("never ").append(args.length).toString();
    System.out.println(fresh.intern() == fresh);
    System.gc();
    System.out.println("never 0" == fresh);
    System.out.println(Boolean.toString(true) == "true");
    System.out.println(new String(new char[] {'\u20ac'}).intern() == "\u20ac");
    System.out.println(new String(new char[] {'\u00e9'}).intern() == "\u00e9");
    System.out.println(String.class.getName() == "java.lang.String");
  }
}
