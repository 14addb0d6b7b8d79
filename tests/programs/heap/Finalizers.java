package heap;

import static probe.Probe.print;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

public class Finalizers {
  static final BlockingQueue<Finalizers> REVIVED = new LinkedBlockingQueue<>();
  final int[] payload = {42};
  final WeakReference<Object> self = new WeakReference<>(this);

  @Override
  @SuppressWarnings("deprecation")
  protected void finalize() {
    REVIVED.add(this);
    throw new IllegalStateException("ignored");
  }

  public static void main(String[] args) throws Exception {
    List<WeakReference<Object>> references = new ArrayList<>();
    for (int i = 0; i < 100; i++) references.add(new Finalizers().self);
    System.gc();
    int sum = 0;
    for (int i = 0; i < 90; i++) {
      Finalizers revived = REVIVED.take();
      if (revived.self.get() == null) sum += revived.payload[0];
    }
    System.gc();
    System.runFinalization();
    print(sum, REVIVED.size() <= 10, references.size());
  }
}
