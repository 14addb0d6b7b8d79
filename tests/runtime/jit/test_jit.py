"""What the JIT decides and what its passes achieve. tests/programs checks that the code is right."""

import os
import re
from pathlib import Path

import pytest
from support import ROOT, compile_java, morula

SOURCE = """
public class Hot {
  record Pair(int first, int second) {}
  interface Shape { int sides(); }

  static int square(int x) { return x * x; }
  static int viaPair(int x) { Pair pair = new Pair(x, x + 1); return pair.first() * pair.second(); }
  static void add(int[] to, int[] from, int count) { for (int i = 0; i < count; i++) to[i] += from[i]; }
  static int sidesOf(Shape shape) { return shape.sides(); }

  static long spin(int count) {
    long sum = 0;
    for (int i = 0; i < count; i++) sum += i ^ sum;
    return sum;
  }

  public static void main(String[] args) {
    Shape triangle = () -> 3, square = () -> 4;
    long sum = spin(Integer.parseInt(args[0]));
    for (int i = 0; i < 200; i++) {
      add(new int[64], new int[64], 64);
      sum += square(i) + viaPair(i) + sidesOf(i < 100 ? triangle : square);
    }
    System.out.println(sum + " " + ProcessHandle.current().pid());
  }
}"""
OPTIMISED = ["-Xjitthreshold:20", "-Xjitscope:app"]


def run_hot(*options, spins=0, **env):
    classes = compile_java({"Hot.java": SOURCE})
    return morula("run", "-verbose:jit", *options, "-cp", classes, "Hot", str(spins), env=env).check()


def compiled(outcome):
    return re.findall(r"^\[jit\] compiled \S+ (.*): \d+ bytes", outcome.stderr, re.MULTILINE)


def optimised_ir(method):
    dump = run_hot(*OPTIMISED, MORULA_JIT_DUMP=f"Hot.{method}(").stderr
    return re.findall(r"^; [^@\n]*, optimised\n(.*?)^}", dump, re.MULTILINE | re.DOTALL)[-1]


def test_threshold_zero_compiles_a_method_before_it_runs():
    names = compiled(run_hot("-Xjitthreshold:0", "-Xjitscope:app"))
    own = [name for name in names if name.startswith("Hot.")]
    assert own[:2] == ["Hot.main(java.lang.String[])", "Hot.spin(int)"]


@pytest.mark.parametrize("options", [[], ["-Xint", "-Xjitthreshold:0"]])
def test_a_short_or_interpreted_program_compiles_nothing(options):
    assert compiled(run_hot(*options)) == []


def test_a_long_loop_is_replaced_while_it_runs():
    outcome = run_hot(*OPTIMISED, spins=100_000)
    assert any(name.startswith("Hot.spin(int) @") for name in compiled(outcome))
    assert outcome.stdout.split()[0] == run_hot("-Xint", spins=100_000).stdout.split()[0]


def test_a_new_receiver_exits_and_gets_the_method_compiled_again():
    before, after = re.split(r"exit from [^\n]* in int Hot.sidesOf.*", run_hot(*OPTIMISED).stderr, maxsplit=1)
    assert "compiled int Hot.sidesOf" in before
    assert re.search(r"compiled \S+ Hot.(sidesOf|main)", after)


def test_an_object_that_does_not_escape_is_not_allocated():
    assert "call" not in optimised_ir("viaPair")


def test_a_loop_loses_its_checks_and_is_vectorised():
    code = optimised_ir("add")
    assert "ThrowArrayIndex" not in code
    assert re.search(r"add <\d+ x i32>", code)


def test_the_perf_map_names_compiled_code():
    pid = run_hot(*OPTIMISED, MORULA_PERF_MAP="1").stdout.split()[1]
    path = Path(f"/tmp/perf-{pid}.map")
    lines = path.read_text()
    os.unlink(path)
    assert re.search(r"^[0-9a-f]+ [0-9a-f]+ int Hot.square\(int\)$", lines, re.MULTILINE)


# With the library's methods too, which the program tests leave to the usual threshold.
@pytest.mark.parametrize("program", ["Json", "Locks", "Streams"])
def test_the_yardstick_gets_its_results_while_it_is_compiled(program):
    classes = compile_java(sorted((ROOT / "benchmarks/yardstick").glob("*.java")))
    outcome = morula("run", "-verbose:jit", "-Xjitthreshold:100", "-cp", classes, "yardstick.Harness",
                     program, "0", "0", env={"MORULA_JIT_DUMP": "no method has this name"}).check()
    assert any(name.startswith("java.") for name in compiled(outcome))
    assert "cannot compile" not in outcome.stderr
