/** The methods that app_process.c provides, and a program that calls them. */
public class Host {
  static native String name();

  static native void runOnHostThread(Runnable task);

  public static void main(String[] args) {
    System.out.println("Started by " + name() + " with " + String.join(", ", args));
    runOnHostThread(() -> System.out.println("Called on " + Thread.currentThread().getName()));
    Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("Shutting down")));
  }
}
