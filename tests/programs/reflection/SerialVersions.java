// gc-stress: 2000
package reflection;

import static probe.Probe.frames;
import static probe.Probe.print;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Supplier;

@SuppressWarnings("serial")
public class SerialVersions {
  static class Plain implements Serializable {}

  static class WithInitializer extends Plain {
    static final Object LOCK = new Object();
  }

  static class InheritsInitializer extends WithInitializer {}

  static class WithConstants implements Serializable {
    static final int NUMBER = 1;
    static final String TEXT = "a";
  }

  protected abstract class WithMembers implements Comparable<String>, Serializable {
    private transient int skipped;
    volatile long[] counted;

    @Override
    public synchronized int compareTo(String other) {
      Supplier<String> lambda = () -> other;
      return lambda.get().length();
    }

    native void outside(int... values);
  }

  static class Ancestor {
    String made = "by the ancestor's constructor";
  }

  static class Custom extends Ancestor implements Serializable {
    transient int doubled;

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.writeInt(21);
    }

    private void readObject(ObjectInputStream in) throws IOException {
      doubled = 2 * in.readInt();
    }

    private Object readResolve() {
      return made + " " + doubled;
    }
  }

  static Object roundTrip(Object value) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new ObjectOutputStream(bytes).writeObject(value);
    return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }

  public static void main(String[] args) throws Exception {
    for (Class<?> type : List.of(Plain.class, WithInitializer.class, InheritsInitializer.class,
             WithConstants.class, WithMembers.class, int[].class, Plain[][].class)) {
      print(type, ObjectStreamClass.lookup(type).getSerialVersionUID());
    }
    print(roundTrip(new Custom()), roundTrip(List.of(int.class, LocalDate.EPOCH)));
    print(frames((Throwable) roundTrip(new IOException("kept")), 2));
  }
}
