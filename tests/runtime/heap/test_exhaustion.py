"""Class unloading, and what happens when a resource runs out."""

import signal
from pathlib import Path

import pytest
from support import MORULA, compile_java, java, morula, run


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
    ("descriptors", "--nofile=64", "java.io.FileNotFoundException: /dev/null (Too many open files)"),
    ("threads", f"--as={64 << 30}", "java.lang.OutOfMemoryError: unable to create native thread"),
    ("loading", "--core=0", "java.lang.StackOverflowError"),
])
def test_a_program_outlives_the_error(classes, resource, limit, error):
    outcome = run("prlimit", limit, MORULA, "run", "-cp", classes, "Exhaustion", resource).check()
    assert outcome.stdout.startswith(error)
    assert outcome.stdout.endswith(f"{resource} goes on\n")


@pytest.mark.parametrize("options", [["-Xint"], ["-Xjitthreshold:0", "-Xjitscope:app"]], ids=str)
def test_a_fault_prints_both_stacks(classes, options):
    outcome = run("prlimit", "--core=0", MORULA, "run", *options, "-cp", classes, "Exhaustion", "fault")
    assert outcome.status == -signal.SIGSEGV
    native, java_frames = outcome.stderr.split("Java frames:\n")
    assert native.startswith("morula: fatal: SIGSEGV at address 0x8\nNative frames:\n\t")
    assert "\tat Exhaustion.wildStore(Exhaustion.java:" in java_frames
    assert "\tat Exhaustion.main(Exhaustion.java:" in java_frames
