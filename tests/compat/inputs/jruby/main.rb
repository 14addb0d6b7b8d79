Point = Struct.new(:x, :y)
p (1..20).map { |n| Point.new(n, n * n) }.select { |point| point.y.odd? }.sum(&:y), 2**100
p "a bc, d".scan(/\w+/), Enumerator.new { |out| 3.times { |n| out << n } }.next
File.write("out.txt", java.util.TreeMap.new("b" => 1, "a" => 2).to_string)
begin
  Integer("x")
rescue ArgumentError => error
  puts error.message
end
