package basics;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.util.HashSet;
import java.util.Set;

public class ObjectMethods implements Cloneable {
  long wide = -5;
  int[] shared = {1};

  static class Plain {
    Object copy() throws CloneNotSupportedException {
      return clone();
    }
  }

  public static void main(String[] args) throws Exception {
    ObjectMethods original = new ObjectMethods();
    int hash = original.hashCode();
    ObjectMethods copy;
    synchronized (original) {
      copy = (ObjectMethods) original.clone();
      print(Thread.holdsLock(copy), original.hashCode() == hash);
    }
    System.gc();
    print(copy != original, copy.wide, copy.shared == original.shared, copy.equals(original));
    print(hash == System.identityHashCode(original), hash >= 0, System.identityHashCode(null));
    print(original.toString().equals("basics.ObjectMethods@" + Integer.toHexString(hash)));
    Set<Integer> hashes = new HashSet<>();
    Object[] copies = new Object[1000];
    for (int i = 0; i < copies.length; i++) hashes.add((copies[i] = original.clone()).hashCode());
    print(hashes.size() > 990, copies.length);
    eval(() -> new Plain().copy());
  }
}
