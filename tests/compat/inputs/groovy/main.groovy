import groovy.json.JsonOutput
import groovy.transform.Canonical

trait Greets { String greet() { "hello from $name" } }
@Canonical class Person implements Greets { String name; int age }
def people = [new Person('Ada', 36), new Person('Alan', 41), new Person('Grace', 85)]
println people.findAll { it.age > 40 }*.greet()
println people.groupBy { it.name[0] }.collectEntries { key, group -> [key, group.age.sum()] }
String.metaClass.shout = { -> delegate.toUpperCase() + '!' }
println "${'dynamic'.shout()} ${(1..25).inject(1G) { a, b -> a * b }}"
println JsonOutput.toJson([sizes: people*.name*.size()])
new File('out.txt').withWriter { out -> people.each { out.println it } }
try { assert people.size() == 2 } catch (AssertionError e) { println e.message }
