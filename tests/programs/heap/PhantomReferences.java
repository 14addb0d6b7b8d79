package heap;

import static probe.Probe.print;

import java.lang.ref.Cleaner;
import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Semaphore;

public class PhantomReferences {
  public static void main(String[] args) throws Exception {
    ReferenceQueue<Object> queue = new ReferenceQueue<>();
    Set<Reference<?>> pending = new HashSet<>();
    Cleaner cleaner = Cleaner.create();
    Semaphore cleaned = new Semaphore(0);
    Object alive = new Object();
    PhantomReference<Object> toAlive = new PhantomReference<>(alive, queue);
    for (int i = 0; i < 100; i++) {
      Object referent = new Object();
      pending.add(new PhantomReference<>(referent, queue));
      cleaner.register(referent, cleaned::release);
    }
    System.gc();
    while (pending.size() > 10) {
      if (!pending.remove(queue.remove())) print("a live object's reference was enqueued");
    }
    cleaned.acquire(90);
    print(toAlive.get(), toAlive.refersTo(alive));
  }
}
