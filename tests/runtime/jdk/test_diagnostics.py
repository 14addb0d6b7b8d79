"""What the runtime says about a running program."""

import re
import signal
import subprocess
import threading
from pathlib import Path

import pytest
from support import JAVA_HOME, MORULA, Argument, compile_java, environment
from support.differential import same_as_java

JAVA = Path(__file__).parent / "java"


def test_null_pointer_messages_can_be_turned_off() -> None:
    outcome = same_as_java("-XX:-ShowCodeDetailsInExceptionMessages", "-cp",
                           compile_java([JAVA / "Nulls.java"], "-g"), "Nulls")
    assert "Cannot" not in outcome.stdout


@pytest.mark.parametrize("debug_option", ["-g", "-g:source,lines", "-g:none"])
def test_null_pointer_messages(debug_option: str) -> None:
    outcome = same_as_java("-cp", compile_java([JAVA / "Nulls.java"], debug_option), "Nulls")
    assert "no exception" not in outcome.stdout


def test_every_attribute_of_every_bean_is_readable() -> None:
    same_as_java("-Xmx64m", "-cp", compile_java([JAVA / "AllBeans.java"]), "AllBeans")


def thread_dump(*launcher: Argument) -> list[str]:
    """The paragraphs about the program's own threads, less their numbers and addresses."""
    command = [*launcher, "-Xint", "-cp", compile_java([JAVA / "Stuck.java"]), "Stuck"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
                          env=environment()) as process:
        assert process.stdout
        watchdog = threading.Timer(60, process.kill)
        watchdog.start()
        assert process.stdout.readline() == "ready\n"
        process.send_signal(signal.SIGQUIT)
        text = ""
        while (line := process.stdout.readline()) not in ("", "Found 1 deadlock.\n"):
            text += line
        process.communicate()
        watchdog.cancel()
    assert process.returncode == 0 and "\nFull thread dump " in text
    # HotSpot shows the frames of lambdas' classes.
    text = re.sub(r".*\$\$Lambda.*\n| +\[0x\w+\]|0x\w+|#\d+|(cpu|elapsed)=\S+ ", "", text)
    return [part.strip() for part in text.split("\n\n") if '"test ' in part]


def test_sigquit_prints_a_thread_dump() -> None:
    expected = thread_dump(JAVA_HOME / "bin/java")
    assert len(expected) == 7
    assert thread_dump(MORULA, "run") == expected
