// options: -Xmx32m
// gc-stress: 3000
// Threads make and read references, finalizable objects and interned strings during collections.
package heap;

import static probe.Probe.inThreads;
import static probe.Probe.print;

import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicIntegerArray;

public class ReferenceRaces {
  static final int THREADS = 4;
  static final int EACH = 1000;
  static final int DOOMED = THREADS * EACH * 3 / 4;
  static final AtomicIntegerArray FINALIZATIONS = new AtomicIntegerArray(THREADS * EACH);
  static final Semaphore FINALIZED = new Semaphore(0);
  static final ReferenceQueue<Mortal> QUEUE = new ReferenceQueue<>();
  static final Set<Reference<Mortal>> WATCHED = ConcurrentHashMap.newKeySet();
  static final Set<String> FAULTS = ConcurrentHashMap.newKeySet();
  static final Mortal[] KEPT = new Mortal[THREADS * EACH];
  static volatile Object garbage;

  static void check(boolean holds, String fault) {
    if (!holds) FAULTS.add(fault);
  }

  static class Mortal {
    final int id;
    final String name;

    Mortal(int id) {
      this.id = id;
      name = nameOf(id);
    }

    /** Each name is shared by objects of several threads, and dies with the last of them. */
    static String nameOf(int id) {
      return ("mortal" + id % EACH).intern();
    }

    @Override
    @SuppressWarnings("deprecation")
    protected void finalize() {
      check(name == nameOf(id), "a string was lost before the finalizer");
      check(KEPT[id] == null, "a reachable object was finalized");
      check(FINALIZATIONS.incrementAndGet(id) == 1, "an object was finalized twice");
      FINALIZED.release();
    }
  }

  static void populate(int thread) {
    List<WeakReference<Mortal>> weak = new ArrayList<>();
    for (int i = 0; i < EACH; i++) {
      Mortal mortal = new Mortal(thread * EACH + i);
      if (i % 4 == 0) KEPT[mortal.id] = mortal;
      weak.add(new WeakReference<>(mortal, QUEUE));
      WATCHED.addAll(List.of(weak.get(i), new PhantomReference<>(mortal, QUEUE)));
      garbage = new byte[8000];
      if (i % 400 == thread * 100) System.gc();

      Mortal earlier = weak.get(i / 2).get();
      check(earlier != null || i / 2 % 4 != 0, "a reference to a reachable object was cleared");
      if (earlier == null) continue;
      check(earlier.name == Mortal.nameOf(thread * EACH + i / 2), "a referent was overwritten");
      check(FINALIZATIONS.get(earlier.id) == 0, "a weak reference gave a finalized object");
      Reference.reachabilityFence(earlier);
    }
  }

  public static void main(String[] args) throws Exception {
    inThreads(THREADS, ReferenceRaces::populate);
    // Stale words on a stack may keep a few objects.
    while (FINALIZED.availablePermits() < DOOMED - 20) {
      System.gc();
      System.runFinalization();
    }
    for (int enqueued = 0; enqueued < 2 * (DOOMED - 40);) {
      Reference<?> reference = QUEUE.remove(10);
      if (reference == null) {
        System.gc();
      } else {
        check(WATCHED.remove(reference), "a reference was enqueued twice");
        enqueued++;
      }
    }
    print(FAULTS, WATCHED.size() >= 2 * (KEPT.length - DOOMED));
  }
}
