"""The Invocation API: one host program runs on Morula's libjvm.so and on HotSpot's."""

import pytest
from support import BUILD, JAVA_HOME, ROOT, compile_c, compile_java, run

OURS = BUILD / "packaging/libjvm.so"
HOTSPOT = JAVA_HOME / "lib/server/libjvm.so"

PROGRAMS = {"Programs.java": """
class Late {
  public static void main(String[] args) {
    Thread main = Thread.currentThread();
    new Thread(() -> {
      try {
        main.join();
      } catch (InterruptedException e) {
        return;
      }
      System.out.println("after " + main.getName() + ", " + System.getProperty("colour"));
    }).start();
  }
}
class Fails {
  public static void main(String[] args) { throw new IllegalStateException("no"); }
}
class Busy {
  static int depth(int n) { return depth(n + 1) + 1; }
  static int mix(int n) { return new int[n % 64 + 1].length * 31; }
  public static void main(String[] args) {
    int sum = 0;
    for (int i = 0; i < 500_000; i++) sum += mix(i);
    try {
      depth(0);
    } catch (StackOverflowError e) {
      System.out.println("overflow after " + sum);
    }
  }
}"""}


def app_process(library, *arguments):
    return run(compile_c(ROOT / "samples/embedding/app_process.c"), library, *arguments)


def test_the_sample_calls_back_into_its_host():
    class_path = f"-Djava.class.path={compile_java([ROOT / 'samples/embedding/Host.java'])}"
    outcome = app_process(OURS, class_path, "Host", "a", "b").check()
    assert outcome.stdout == (
        "Started by app_process with a, b\nCalled on host-worker\nShutting down\n")
    assert outcome == app_process(HOTSPOT, class_path, "Host", "a", "b")


@pytest.mark.parametrize("main", ["Late", "Fails", "Busy"])
def test_programs_end_as_on_hotspot(main):
    arguments = [f"-Djava.class.path={compile_java(PROGRAMS)}", "-Dcolour=green", "-Xmx16m", main]
    assert app_process(OURS, *arguments) == app_process(HOTSPOT, *arguments)


def test_the_compiler_loads_into_a_host():
    outcome = app_process(OURS, f"-Djava.class.path={compile_java(PROGRAMS)}", "-verbose:jit",
                          "-Xjitthreshold:10", "-Xjitscope:app", "Busy").check()
    assert "compiled" in outcome.stderr and "Busy.mix" in outcome.stderr


@pytest.mark.parametrize("ending", ["destroy", "exit", "return"])
def test_answers_are_those_of_hotspot(ending):
    probe = compile_c(ROOT / "tests/runtime/jni/invocation_probe.c")
    ours, theirs = run(probe, OURS, ending), run(probe, HOTSPOT, ending)
    assert "IsDaemon(env) = 1" in theirs.stdout
    assert (ours.stdout, ours.status) == (theirs.stdout, theirs.status)
