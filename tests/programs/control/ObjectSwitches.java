package control;

import static probe.Probe.eval;

public class ObjectSwitches {
  enum Colour { RED, GREEN, BLUE }

  // "Aa" and "BB" have the same hash code, as has "C#".
  static int byString(String key) {
    return switch (key) {
      case "Aa" -> 1;
      case "BB" -> 2;
      case "", "\u20ac" -> 3;
      default -> 0;
    };
  }

  static String byEnum(Colour colour) {
    return switch (colour) {
      case BLUE -> "cold";
      case RED, GREEN -> "warm";
    };
  }

  static int byBox(Character key) {
    return switch (key) {
      case 'a' -> 1;
      case '\uffff' -> 2;
      default -> 0;
    };
  }

  public static void main(String[] args) {
    for (String key : new String[] {"Aa", "BB", "C#", "", "\u20ac", null})
      eval(() -> byString(key));
    for (Colour key : new Colour[] {Colour.RED, Colour.BLUE, null}) eval(() -> byEnum(key));
    for (Character key : new Character[] {'a', '\uffff', 'b', null}) eval(() -> byBox(key));
  }
}
