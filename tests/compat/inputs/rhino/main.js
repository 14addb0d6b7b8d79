function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
var words = "the quick brown fox jumps over the lazy dog".split(" "), counts = {};
words.forEach(function (word) { counts[word] = (counts[word] || 0) + 1; });
print(fib(20), JSON.stringify(counts), words.sort().join().replace(/o(\w)/g, "0$1"));
var list = new java.util.ArrayList();
for (var i = 0; i < 5; i++) list.add(i / 3);
var thread = new java.lang.Thread(function () { print("in a thread", list); });
thread.start();
thread.join();
print(new JavaAdapter(java.lang.Object, { toString: function () { return "adapted"; } }));
try { null.x; } catch (e) { print(e); }
try { list.get(9); } catch (e) { print(e.javaException); }
print(new Date(0).toISOString(), (1e21).toString(7), <a><b>1</b></a>.b);
