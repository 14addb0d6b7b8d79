"""Class unloading, and what happens when a resource runs out."""

import signal
import struct
from pathlib import Path

import pytest
from support import JAVA_HOME, MORULA, compile_c, compile_java, java, morula, run, write_jar


@pytest.fixture(scope="module")
def classes():
    return compile_java(sorted(Path(__file__).with_name("java").glob("*.java")))


def unloading(classes, what):
    return ["-cp", classes, "Unloading", classes / "Unloading$Guest.class", what]


@pytest.mark.parametrize("options", [["-Xint"], [], ["-Xgcstress:3000"]], ids=str)
def test_a_loader_lives_while_its_classes_are_reachable(classes, options):
    arguments = unloading(classes, "liveness")
    assert morula("run", *options, *arguments).check().stdout == java(*arguments).check().stdout


def test_throw_away_loaders_stay_flat_in_memory(classes):
    # Each has Guest and the class of its lambda.
    peaks = morula("run", *unloading(classes, "100000")).check().stdout.split()
    assert int(peaks[3]) < int(peaks[1]) + 3000


def test_names_die_with_their_classes(classes):
    assert morula("run", "-Xmx16m", *unloading(classes, "names")).status == 0


@pytest.mark.parametrize("resource, limit, error", [
    ("threads", f"--as={64 << 30}", "java.lang.OutOfMemoryError: unable to create native thread"),
    ("loading", "--core=0", "java.lang.StackOverflowError"),
])
def test_a_program_outlives_the_error(classes, resource, limit, error):
    outcome = run("prlimit", limit, MORULA, "run", "-cp", classes, "Exhaustion", resource).check()
    assert outcome.stdout.startswith(error)
    assert outcome.stdout.endswith(f"{resource} goes on\n")


def same_as_java(prefix, *arguments):
    ours = run(*prefix, MORULA, "run", *arguments).check().stdout
    assert ours == run(*prefix, JAVA_HOME / "bin/java", *arguments).check().stdout
    return ours


@pytest.mark.parametrize("sign, count", [("+", "more than 64"), ("-", "at most 64")])
def test_too_many_descriptors(classes, sign, count):
    # A compiler's thread holds files open for a moment, and so would leave some descriptors free.
    printed = same_as_java(["prlimit", "--nofile=64:128"], "-Xint", "-XX:-UseContainerSupport",
                           f"-XX:{sign}MaxFDLimit", "-cp", classes, "Exhaustion", "descriptors")
    assert f"(Too many open files)\n{count}\nclass java.util.prefs.Preferences\n" in printed


@pytest.mark.parametrize("mechanism", ["POSIX_SPAWN", "VFORK", "FORK"])
def test_a_process_cannot_be_started(classes, mechanism):
    library = compile_c(Path(__file__).with_name("no_processes.c"), "-shared", "-fPIC",
                        "-fno-builtin")
    printed = same_as_java(["env", f"LD_PRELOAD={library}"], "-cp", classes,
                           f"-Djdk.lang.Process.launchMechanism={mechanism}", "Exhaustion", "spawn")
    assert printed.startswith('java.io.IOException: Cannot run program "/bin/true"')


def empty_class(name, parent):
    texts = b"".join(struct.pack(">BH", 1, len(text)) + text.encode() for text in (name, parent))
    return (struct.pack(">IIH", 0xcafebabe, 61, 5) + texts
            + struct.pack(">BHBH7H", 7, 1, 7, 2, 0x21, 3, 4, 0, 0, 0, 0))


def test_a_hierarchy_that_overflows_the_stack_loads_in_steps(classes, tmp_path):
    names = [f"C{level}" for level in range(4001)] + ["java/lang/Object"]
    write_jar(tmp_path / "chain.jar", {f"{name}.class": empty_class(name, parent)
                                       for name, parent in zip(names, names[1:])})
    outcome = morula("run", "-Xss200k", "-cp", f"{classes}:{tmp_path}/chain.jar", "Exhaustion",
                     "hierarchy").check()
    assert outcome.stdout == "java.lang.StackOverflowError\nclass C1\nhierarchy goes on\n"


@pytest.mark.parametrize("options", [["-Xint"], ["-Xjitthreshold:0", "-Xjitscope:app"]], ids=str)
def test_a_fault_prints_both_stacks(classes, options):
    outcome = run("prlimit", "--core=0", MORULA, "run", *options, "-cp", classes, "Exhaustion",
                  "fault")
    assert outcome.status == -signal.SIGSEGV
    native, java_frames = outcome.stderr.split("Java frames:\n")
    assert native.startswith("morula: fatal: SIGSEGV at address 0x8\nNative frames:\n\t")
    assert "\tat Exhaustion.wildStore(Exhaustion.java:" in java_frames
    assert "\tat Exhaustion.main(Exhaustion.java:" in java_frames
