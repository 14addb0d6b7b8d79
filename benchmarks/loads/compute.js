// A CPU-bound script for Rhino: calls, objects, closures, arrays and strings.

function fibonacci(n) {
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

function numbers(count) {
  var state = 1, list = [];
  while (list.length < count) list.push(state = state * 16807 % 2147483647);
  return list;
}

function Tree(key) {
  this.key = key;
  this.left = this.right = null;
}

Tree.prototype.insert = function (key) {
  var side = key < this.key ? "left" : "right";
  if (this[side]) this[side].insert(key);
  else this[side] = new Tree(key);
};

Tree.prototype.height = function () {
  return 1 + Math.max(this.left ? this.left.height() : 0, this.right ? this.right.height() : 0);
};

function editDistance(from, to) {
  var row = [], i, j;
  for (j = 0; j <= to.length; j++) row[j] = j;
  for (i = 1; i <= from.length; i++) {
    var diagonal = row[0]++;
    for (j = 1; j <= to.length; j++) {
      var replaced = diagonal + (from.charAt(i - 1) === to.charAt(j - 1) ? 0 : 1);
      diagonal = row[j];
      row[j] = Math.min(replaced, row[j] + 1, row[j - 1] + 1);
    }
  }
  return row[to.length];
}

function commonestEnding(list) {
  var counts = {};
  list.forEach(function (n) {
    var ending = n.toString(36).slice(-2);
    counts[ending] = (counts[ending] || 0) + 1;
  });
  return Object.keys(counts).sort(function (a, b) {
    return counts[b] - counts[a] || (a < b ? -1 : 1);
  })[0];
}

for (var round = 1; round <= 3; round++) {
  var list = numbers(30000 + round);
  var tree = new Tree(1 << 30);
  list.forEach(function (n) { tree.insert(n); });
  var text = list.slice(round, round + 60).join("");
  print(fibonacci(24 + round), tree.height(), commonestEnding(list),
        editDistance(text, text.split("").reverse().join("")),
        JSON.parse(JSON.stringify(list)).filter(function (n) { return n % 7 === 0; }).length);
}
