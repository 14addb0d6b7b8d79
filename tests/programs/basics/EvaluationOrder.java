package basics;

import java.util.Arrays;

public class EvaluationOrder {
  static final StringBuilder LOG = new StringBuilder();
  static int counter;
  int field;

  EvaluationOrder(int a, int b) {
    LOG.append('!');
  }

  static int n(int value) {
    LOG.append(value);
    return value;
  }

  static <T> T ref(T value) {
    LOG.append('r');
    return value;
  }

  static int bump() {
    return ++counter;
  }

  public static void main(String[] args) {
    int[] array = {0, 1, 2, 3};
    ref(array)[n(1)] += n(2) * n(3);
    ref(new EvaluationOrder(n(4), n(5))).field = n(6);
    int i = 0;
    array[i++] = array[i++] + i;
    array[array[2]] = array[2] = 3;
    int[] old = array;
    array[(array = new int[4]).length - 1] = 9;
    counter += bump() + counter;
    try {
      ref((int[]) null)[n(7)] = n(8);
    } catch (NullPointerException e) {
      LOG.append('N');
    }
    try {
      ref((int[]) null)[n(7)] += n(8);
    } catch (NullPointerException e) {
      LOG.append('N');
    }
    try {
      array[n(9)] = n(1) / n(0);
    } catch (ArithmeticException e) {
      LOG.append('A');
    }
    System.out.println(LOG);
    System.out.println(Arrays.toString(old));
    System.out.println(counter);
  }
}
