package library;

import static probe.Probe.eval;
import static probe.Probe.print;

import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

public class Streams {
  record Person(String name, int age, String city) {}

  public static void main(String[] args) {
    List<Person> people =
        IntStream.range(0, 30)
            .mapToObj(i
                -> new Person("p" + i, 20 + i * 7 % 23, List.of("Oslo", "Lima", "Pune").get(i % 3)))
            .toList();
    print(people.stream().collect(
        Collectors.groupingBy(Person::city, TreeMap::new, Collectors.averagingInt(Person::age))));
    print(people.stream()
            .sorted(Comparator.comparing(Person::age).reversed())
            .skip(1)
            .limit(4)
            .map(Person::name)
            .collect(Collectors.joining(",", "<", ">")));
    print(people.stream().collect(
        Collectors.partitioningBy(p -> p.age() > 30, Collectors.counting())));
    print(people.stream().flatMapToInt(p -> p.city().chars()).distinct().sorted().toArray());
    print(Stream.iterate(1L, x -> x * 3)
            .dropWhile(x -> x < 10)
            .takeWhile(x -> x < 1000)
            .reduce(Long::sum));
    print(DoubleStream.generate(() -> 0.1).limit(10).summaryStatistics(),
        Stream.concat(Stream.of(1), Stream.ofNullable(null)).count());
    eval(() -> people.stream().collect(Collectors.toMap(Person::city, Person::age)));
    Stream<Person> used = people.stream();
    print(used.anyMatch(p -> p.age() == 27));
    eval(used::count);
  }
}
