package yardstick;

/**
 * Repeats one program, checks every result, and prints the nanoseconds of each run that follows
 * the warm-up. Usage: Harness PROGRAM WARM_UP_SECONDS MEASURED_SECONDS
 */
public final class Harness {
  private Harness() {}

  private static long timeOnce(Program program) throws Exception {
    long start = System.nanoTime();
    long result = program.run();
    long nanos = System.nanoTime() - start;
    if (result != program.expected) {
      throw new AssertionError(program.getClass().getSimpleName() + " gave " + result + ", not "
          + program.expected);
    }
    return nanos;
  }

  public static void main(String[] args) throws Exception {
    Program program = Class.forName("yardstick." + args[0]).asSubclass(Program.class)
        .getDeclaredConstructor().newInstance();
    double warmUp = Double.parseDouble(args[1]) * 1e9;
    double measured = Double.parseDouble(args[2]) * 1e9;
    while (warmUp > 0) warmUp -= timeOnce(program);
    StringBuilder report = new StringBuilder("nanoseconds:");
    do {
      long nanos = timeOnce(program);
      report.append(' ').append(nanos);
      measured -= nanos;
    } while (measured > 0);
    System.out.println(report);
  }
}
