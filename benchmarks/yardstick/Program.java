package yardstick;

/** A piece of work to time. Its constructor prepares the input. */
abstract class Program {
  /** What every call of {@link #run} must return. */
  final long expected;

  Program(long expected) {
    this.expected = expected;
  }

  /** Does the work once, in about ten milliseconds of HotSpot's compiled code. */
  abstract long run() throws Exception;

  /** Folds a value into a checksum. */
  static long mix(long checksum, long value) {
    return checksum * 1_000_003 + value;
  }
}
