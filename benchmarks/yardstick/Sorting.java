package yardstick;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;

/** The library's sorts of numbers and of objects, and a heap sort of our own. */
final class Sorting extends Program {
  record Employee(String name, int grade, long salary) {}

  private static final Comparator<Employee> ORDER = Comparator.comparingInt(Employee::grade)
      .thenComparing(Employee::name).thenComparingLong(Employee::salary);

  private final int[] numbers;
  private final List<Employee> staff = new ArrayList<>();

  Sorting() {
    super(-1267145515473402038L);
    SplittableRandom random = new SplittableRandom(4);
    numbers = random.ints(40_000).toArray();
    for (int i = 0; i < 10_000; i++) {
      staff.add(new Employee("name" + random.nextInt(3000), random.nextInt(12), random.nextLong(99_999)));
    }
  }

  private static void siftDown(int[] heap, int parent, int size) {
    int value = heap[parent];
    for (int child; (child = 2 * parent + 1) < size; parent = child) {
      if (child + 1 < size && heap[child + 1] > heap[child]) child++;
      if (heap[child] <= value) break;
      heap[parent] = heap[child];
    }
    heap[parent] = value;
  }

  private static void heapSort(int[] values) {
    for (int i = values.length / 2 - 1; i >= 0; i--) siftDown(values, i, values.length);
    for (int end = values.length - 1; end > 0; end--) {
      int largest = values[0];
      values[0] = values[end];
      values[end] = largest;
      siftDown(values, 0, end);
    }
  }

  @Override
  long run() {
    int[] byLibrary = numbers.clone();
    Arrays.sort(byLibrary);
    int[] byHeap = numbers.clone();
    heapSort(byHeap);
    List<Employee> ranked = new ArrayList<>(staff);
    ranked.sort(ORDER);
    long checksum = mix(Arrays.hashCode(byLibrary), Arrays.hashCode(byHeap));
    for (Employee employee : ranked) checksum = mix(checksum, employee.salary());
    return checksum;
  }
}
