// gc-stress: 100000
// Marking must not recurse along a long list, nor lose its place in a wide array.
package heap;

import static probe.Probe.mix;
import static probe.Probe.print;

public class DeepStructures {
  record Link(Link next, int value) {}

  public static void main(String[] args) {
    Link head = null;
    Object[] nested = null;
    Link[] wide = new Link[200_000];
    for (int i = 0; i < wide.length; i++) {
      head = new Link(head, i);
      nested = new Object[] {nested};
      wide[i] = new Link(null, -i);
    }
    System.gc();
    long sum = 0;
    for (Link link = head; link != null; link = link.next) {
      sum = mix(sum, new Link(null, wide[link.value].value).value);
      nested = (Object[]) nested[0];
    }
    print(sum, nested);
  }
}
