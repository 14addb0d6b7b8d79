// Calls through an abstract class of methods that only its interfaces declare.
package dispatch;

import static probe.Probe.print;

public class AbstractGaps {
  interface Sized {
    int size();

    default boolean empty() {
      return size() == 0;
    }
  }
  interface Counted {
    int size();
    @Override boolean equals(Object other);
  }

  abstract static class Partial implements Sized, Counted {
    int twice() {
      return 2 * size();
    }

    @Override public abstract String toString();
  }

  abstract static class StillPartial extends Partial {}

  static class Whole extends StillPartial {
    @Override
    public int size() {
      return 21;
    }

    @Override
    public String toString() {
      return "whole";
    }
  }

  public static void main(String[] args) {
    StillPartial partial = new Whole();
    Counted counted = partial;
    Sized sized = partial;
    print(partial.size(), partial.twice(), partial.empty(), counted.size(), counted.equals(sized));
    print(sized.toString(), sized.hashCode() == partial.hashCode(), sized.getClass());
  }
}
