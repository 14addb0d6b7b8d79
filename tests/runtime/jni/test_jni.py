"""A C library that calls the whole JNI function table behaves as it does under `java`."""

import functools
import re
import signal
from pathlib import Path

import pytest
from support import JAVA_HOME, compile_c, compile_java, java, morula

HERE = Path(__file__).parent
PARTS = ["calls", "objects", "fields", "arrays", "strings", "classes", "exceptions", "references",
         "monitors", "buffers", "binding", "threads", "conventions"]
MODES = {"interpreted": ["-Xint"], "compiled": ["-Xjitthreshold:0", "-Xjitscope:app"],
         "gc-stress": ["-Xgcstress:300"]}


@functools.cache
def command():
    library = compile_c(HERE / "natives.c", "-shared", "-fPIC", "-pthread")
    return "-Xmx64m", "-cp", compile_java([HERE / "JniProbe.java"]), "JniProbe", library


@functools.cache
def expected(part):
    return java(*command(), part).check()


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("part", PARTS)
def test_same_as_java(part, mode):
    outcome = morula("run", *MODES[mode], *command(), part).check()
    assert outcome.stdout.splitlines() == expected(part).stdout.splitlines()
    assert outcome.stderr == expected(part).stderr


def test_fatal_error_aborts(tmp_path):
    outcome = morula("run", *command(), "fatal", cwd=tmp_path)
    assert outcome.status == -signal.SIGABRT
    assert "FATAL ERROR in native method: the library gives up" in outcome.stdout + outcome.stderr


def test_library_calls_every_function():
    header = (JAVA_HOME / "include/jni.h").read_text()
    functions = set(re.findall(r"\(JNICALL \* ?(\w+)\)", header)) - {"DestroyJavaVM"}
    called = set(re.findall(r"->(\w+)\(", compile_c(HERE / "natives.c", "-E").read_text()))
    assert len(functions) > 230
    assert functions - called == set()
