package control;

import static probe.Probe.print;

public class IntSwitches {
  @SuppressWarnings("fallthrough")
  static int packed(int key) {
    int result = 0;
    switch (key) {
      case -2:
        result += 1;
      case -1:
        result += 2;
        break;
      default:
        result += 4;
      case 1:
        result += 8;
        break;
      case 2:
      case 3:
        return 16;
    }
    return result;
  }

  static int sparse(int key) {
    return switch (key) {
      case Integer.MIN_VALUE -> 1;
      case -1000, 1000 -> 2;
      case 0 -> 3;
      case Integer.MAX_VALUE -> 4;
      default -> 5;
    };
  }

  static int atTop(int key) {
    return switch (key) {
      case 0x7ffffffd -> 1;
      case 0x7ffffffe -> 2;
      case 0x7fffffff -> 3;
      default -> 0;
    };
  }

  static int atBottom(int key) {
    return switch (key) {
      case 0x80000000 -> 1;
      case 0x80000001 -> 2;
      case 0x80000002 -> 3;
      default -> 0;
    };
  }

  static int onlyDefault(int key) {
    switch (key++) {
      default:
        return key;
    }
  }

  public static void main(String[] args) {
    for (int base : new int[] {0, 1000, -1000, Integer.MAX_VALUE}) {
      for (int offset = -3; offset <= 4; offset++) {
        int key = base + offset;
        print(key, packed(key), sparse(key), atTop(key), atBottom(key), onlyDefault(key));
      }
    }
  }
}
