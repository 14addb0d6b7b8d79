record Point(int x, int y) {}
int square(int n) { return n * n; }
System.out.println(IntStream.range(0, 3).mapToObj(n -> new Point(n, square(n))).toList());
/exit
