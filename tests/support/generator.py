"""Writes a random Java program for a seed. Each ends, and gives the same answer on any VM.

Every method has the same variables, so any expression is in scope anywhere. Exceptions arise by
themselves: from division, indices, null, casts and array stores.
"""

import random
from collections.abc import Callable

VARIABLES = {"int": ["a", "b", "c"], "long": ["l", "m"], "float": ["f"], "double": ["d"]}
LITERALS = {
    "int": ["0", "1", "2", "3", "7", "(-1)", "(-8)", "31", "32", "255", "1000", "65536",
            "Integer.MIN_VALUE", "Integer.MAX_VALUE"],
    "long": ["0L", "1L", "(-1L)", "63L", "4294967296L", "Long.MIN_VALUE", "Long.MAX_VALUE"],
    "float": ["0f", "(-0f)", "0.1f", "3f", "1e30f", "Float.NaN"],
    "double": ["0d", "(-0d)", "0.1", "2.5", "1e300", "Double.NaN", "Double.NEGATIVE_INFINITY"],
}
# The places other than variables that hold a type. "@" stands for an index.
PLACES: dict[str, list[str]] = {
    "int": ["ints[@]", "bytes[@]", "chars[@]", "grid[@][@]", "o.small", "o.count", "total"],
    "long": ["longs[@]", "o.big"], "float": [], "double": ["reals[@]", "o.real"]}
CAUGHT = ["ArithmeticException", "ArrayIndexOutOfBoundsException", "NullPointerException",
          "ClassCastException", "IllegalStateException", "RuntimeException"]
DECLARATIONS = """int c = a ^ 5; long m = l + a; float f = b; double d = l / 4.0;
    int[] ints = {a, b, 3, 4}; byte[] bytes = new byte[4]; char[] chars = new char[4];
    long[] longs = new long[4]; double[] reals = new double[4]; int[][] grid = new int[4][4];
    Base[] objects = a % 5 == 0 ? new Left[4] : new Base[4];"""
DIGEST = """a + 31 * (b + 31 * (c + 31 * (l + 31 * (m + Float.floatToIntBits(f)
      + Double.doubleToLongBits(d) + Double.doubleToLongBits(reals[1]) + ints[0] + ints[1]
      + bytes[1] + chars[2] + longs[3] + grid[1][0]))))"""

DRIVER = """
public class Driver {
  public static void main(String[] seeds) throws Exception {
    for (String seed : seeds) {
      java.util.function.IntToLongFunction program = (java.util.function.IntToLongFunction)
          Class.forName("Seed" + seed).getConstructor().newInstance();
      long digest = 0;
      for (int round = 0; round < 60; round++) {
        try {
          digest = digest * 31 + program.applyAsLong(round < 30 ? round : round * 0x9e3779b9);
        } catch (RuntimeException e) {
          digest = digest * 31 + e.getClass().getName().hashCode();
        }
      }
      System.out.print(seed);
      System.out.print(' ');
      System.out.println(digest);
    }
  }
}"""


class Generator:
    def __init__(self, seed: int) -> None:
        self._random = random.Random(seed)
        self._seed = seed
        self._loops: list[str] = []
        self._names = 0
        self._may_call = False

    def _pick(self, *makers: Callable[[], str]) -> str:
        return self._random.choice(makers)()

    def _fresh(self, prefix: str) -> str:
        self._names += 1
        return f"{prefix}{self._names}"

    def _kind(self) -> str:
        return self._random.choice(["int", "int", "int", "long", "long", "float", "double"])

    def _index(self) -> str:
        index = self._random.choice([*VARIABLES["int"], *self._loops, "1"])
        return f"{index} & 3" if self._random.random() < 0.9 else f"{index} % 5"

    def _place(self, kind: str) -> str:
        places: list[str] = VARIABLES[kind] * 2 + PLACES[kind]
        first, *rest = self._random.choice(places).split("@")
        return first + "".join(self._index() + part for part in rest)

    def _binary(self, kind: str, depth: int) -> str:
        integral = kind in ("int", "long")
        signs = ["+", "-", "*", "+", "/", "%", "&", "|", "^", "<<", ">>", ">>>"]
        sign = self._random.choice(signs if integral else signs[:6])
        left, right = self._value(kind, depth), self._value(kind, depth)
        if integral and sign in "/%":
            # A constant zero would be a warning. Most divisors are kept from being zero at all.
            right = (f"({right} | 1)" if self._random.random() < 0.8
                     else self._random.choice(VARIABLES[kind]))
        return f"({left} {sign} {right})"

    def _value(self, kind: str, depth: int = 3) -> str:
        choose = self._random.choice
        if depth == 0 or self._random.random() < 0.2:
            return self._pick(lambda: self._place(kind), lambda: self._place(kind),
                              lambda: choose(LITERALS[kind] + self._loops * 6))
        depth -= 1
        narrowed = choose(["", "", "(byte) ", "(short) ", "(char) "]) if kind == "int" else ""
        return self._pick(
            *[lambda: self._binary(kind, depth)] * 5,
            lambda: f"(({kind}) {narrowed}{self._value(self._kind(), depth)})",
            lambda: f"(-{self._value(kind, depth)})",
            lambda: f"({choose(VARIABLES[kind])}{choose(['++', '--'])})",
            lambda: f"({self._test(depth)} ? {self._value(kind, depth)} : {self._value(kind, 0)})",
            lambda: f"Math.{choose(['min', 'max'])}({self._value(kind, depth)}, "
                    f"{self._value(kind, 0)})",
            lambda: self._call(kind, depth))

    def _call(self, kind: str, depth: int) -> str:
        if not self._may_call:
            return self._place(kind)
        receiver = self._random.choice(["o", "o", "((Step) o)", "((Left) o)", "make(b)"])
        return f"(({kind}) {receiver}.step({self._value('int', depth)}, b, l))"

    def _test(self, depth: int = 2) -> str:
        kind = self._kind()
        sign = self._random.choice(["<", "<=", "==", "!=", ">", ">="])
        return self._pick(
            *[lambda: f"{self._place(kind)} {sign} {self._value(kind, depth)}"] * 3,
            lambda: f"(a & {self._random.randrange(1, 8)}) == 0",
            lambda: f"o instanceof {self._random.choice(['Left', 'Right'])}",
            lambda: f"({self._test(0)} {self._random.choice(['&&', '||'])} !({self._test(0)}))")

    def _assignment(self) -> str:
        kind = self._kind()
        sign = self._random.choice(["+=", "-=", "*="] + ["^=", ">>="] * (kind in ("int", "long")))
        if self._random.random() < 0.3:
            return f"{self._random.choice(VARIABLES[kind])} = {self._value(kind)};"
        return f"{self._place(kind)} {sign} {self._value(kind)};"

    def _jump(self) -> str:
        jumps = ["throw new IllegalStateException();", f"return {self._value('long', 1)};"]
        jumps += [f"{word} {loop}_;" for loop in self._loops for word in ("break", "continue")] * 2
        return f"if ((a & 3) == 1 && {self._test(1)}) {self._random.choice(jumps)}"

    def _loop(self, depth: int) -> str:
        name, limit = self._fresh("i"), self._random.choice(["3", "9", "(b & 7)", "ints.length"])
        head = self._random.choice([f"0; {name} < {limit}; {name}++",
                                    f"{limit}; {name} >= 0; {name} -= 2"])
        self._loops.append(name)
        body = self._block(depth)
        self._loops.pop()
        return f"{name}_: for (int {name} = {head}) {body}"

    def _switch(self, depth: int) -> str:
        stride = self._random.choice([1, 1, 1000])
        cases = [f"case {key * stride}: {self._statement(depth)}{self._random.choice(['', 'break;'])}"
                 for key in self._random.sample(range(-2, 4), self._random.randint(1, 4))]
        return (f"switch ({self._value('int', 1)} % 4 * {stride}) {{ {' '.join(cases)} "
                f"default: {self._assignment()} }}")

    def _try(self, depth: int) -> str:
        caught = sorted(self._random.sample(CAUGHT, self._random.randint(0, 2)), key=CAUGHT.index)
        text = f"try {self._block(depth)}"
        for name in caught:
            text += f" catch ({name} {self._fresh('e')}) {self._block(0)}"
        return text if caught and self._random.random() < 0.7 else f"{text} finally {self._block(0)}"

    def _statement(self, depth: int) -> str:
        if depth == 0:
            return self._pick(
                *[self._assignment] * 8, self._jump,
                lambda: self._random.choice(["o = make(c);", f"objects[{self._index()}] = o;",
                                             "if (c % 3 == 0) o = objects[a & 3];"]))
        depth -= 1
        return self._pick(
            *[lambda: self._statement(0)] * 3, *[lambda: self._loop(depth)] * 2,
            *[lambda: self._try(depth)] * 2, lambda: self._switch(depth),
            lambda: f"if ({self._test()}) {self._block(depth)} else {self._block(depth)}",
            lambda: f"synchronized (ints) {self._block(depth)}")

    def _block(self, depth: int) -> str:
        statements = [self._statement(depth) for _ in range(self._random.randint(1, 2))]
        return "{\n      " + "\n      ".join(statements) + "\n    }"

    def _body(self, statements: int, depth: int) -> str:
        """What an exception cuts short still counts."""
        code = "\n    ".join(self._statement(depth) for _ in range(statements))
        return (f"{DECLARATIONS}\n    try {{\n    {code}\n    }} catch (RuntimeException e) {{\n"
                f"      if (a % 7 == 0) throw e;\n      c++;\n    }}\n    return {DIGEST};")

    def program(self) -> str:
        base, left = self._body(1, 1), self._body(1, 1)
        self._may_call = True
        return f"""@SuppressWarnings({{"cast", "divzero", "fallthrough", "finally"}})
public class Seed{self._seed} implements java.util.function.IntToLongFunction {{
  static int total;

  interface Step {{ default long step(int a, int b, long l) {{ return a - l; }} }}

  static class Base implements Step {{
    short small; int count; long big; double real;

    public long step(int a, int b, long l) {{
    Base o = this; {base}
    }}
  }}

  static class Left extends Base {{
    public long step(int a, int b, long l) {{
    Base o = this; {left}
    }}
  }}

  static class Right extends Base {{
    public long step(int a, int b, long l) {{ return super.step(b, a, l) + count++; }}
  }}

  static Base make(int n) {{ return n % 3 == 0 ? new Left() : n % 4 == 0 ? new Base() : new Right(); }}

  public long applyAsLong(int a) {{
    int b = a * 7 + total; long l = (long) a * a - 9; Base o = make(a); {self._body(4, 3)}
  }}
}}
"""
