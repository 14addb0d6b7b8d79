"""What a new user meets first: help, suggestions, progress, and files from other editors."""

import contextlib
import os
import pty
import re
import subprocess

import pytest
from support import (LAUNCH, MORULA, compile_java, environment, morula, read_tree, subcommands,
                     write_jar)

ECHO = {"Echo.java": """class Echo {
  public static void main(String[] args) { System.out.println(String.join("|", args)); }
}"""}
ENCODINGS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "utf-16le": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16le"),
    "utf-16be": lambda text: ("\ufeff" + text).encode("utf-16be"),
}


def on_terminal(*command, env=None):
    """What a command that succeeds writes to a terminal."""
    ours, theirs = pty.openpty()
    with subprocess.Popen(command, env=environment({"TERM": "xterm", **(env or {})}),
                          stdin=theirs, stdout=theirs, stderr=theirs) as process:
        os.close(theirs)
        shown = b""
        with open(ours, "rb", buffering=0) as terminal, contextlib.suppress(OSError):
            while chunk := terminal.read(4096):
                shown += chunk
    assert process.returncode == 0, shown
    return shown.decode()


@pytest.mark.parametrize("command", subcommands())
def test_each_command_is_listed_and_has_help_with_an_example(command):
    assert f"\n  {command} " in morula("--help").check().stdout
    text = morula(command, "--help").check().stdout
    assert f"Usage: morula {command}" in text
    assert f"morula {command}" in text.partition("Example:")[2]
    assert morula("help", command).stdout == text


def test_the_launcher_has_help_with_an_example():
    assert re.search(r"Example:\s+morula-launch", on_terminal(LAUNCH, "--help"))


@pytest.mark.parametrize("typo,meant", [("complie", "compile"), ("zygot", "zygote"),
                                        ("profiel", "profile"), ("javahome", "java-home"),
                                        ("zygote statsu", "zygote status")])
def test_a_mistyped_command_gets_a_suggestion(typo, meant):
    outcome = morula(*typo.split())
    assert outcome.status == 2 and f"`morula {meant}`" in outcome.stderr


def test_a_commands_options_end_where_those_of_java_begin(tmp_path):
    report = tmp_path / "report.json"
    outcome = morula("profile", f"--json={report}", "-cp", compile_java(ECHO), "Echo", "--html", "-h")
    assert outcome.check().stdout == "--html|-h\n" and report.exists()
    assert "JAVA_ARGS is required" in morula("warm", "--no-run").stderr
    assert morula("warm", "--profile").status == 2


def test_a_profile_can_be_exported_to_a_pipe(tmp_path):
    (tmp_path / "rules").write_text("LEcho;\n")
    # A link, so that a mistake would replace only that.
    (tmp_path / "out").symlink_to("/dev/stdout")
    program = ["-cp", write_jar(tmp_path / "echo.jar", read_tree(compile_java(ECHO))), "Echo"]
    outcome = morula("warm", "--no-run", "--no-compile", "--profile", tmp_path / "rules",
                     "--export-profile", tmp_path / "out", *program)
    morula("zygote", "stop", "--", *program)
    assert "LEcho;" in outcome.check().stdout.splitlines()


def test_doctor_names_a_cache_folder_that_is_not_used(tmp_path):
    (tmp_path / "dex").mkdir()
    (tmp_path / "dex").chmod(0o777)
    outcome = morula("doctor", env={"MORULA_CACHE_DIR": tmp_path})
    assert outcome.status == 1 and f"{tmp_path}/dex: other users can write" in outcome.stdout


def test_progress_shows_only_on_a_terminal(tmp_path):
    jar = write_jar(tmp_path / "echo.jar", read_tree(compile_java(ECHO)))
    command = ["aot", "-cp", jar, "--filter", "speed"]
    assert re.search(r"\r\[#+\] \d+ of \d+ methods", on_terminal(MORULA, *command))
    assert "\r" not in morula(*command).check().stderr


def test_the_first_translation_of_the_jdk_shows_progress(tmp_path):
    first, second = (on_terminal(MORULA, "run", "-version", env={"MORULA_CACHE_DIR": tmp_path})
                     for _ in range(2))
    bar, _, rest = first.rpartition("\r\x1b[K")
    assert re.search(r"\r\[#+\.*\] \d+ of \d+ classes of the JDK", bar) and rest == second


@pytest.mark.parametrize("command", [["--help"], ["doctor"], ["layout", "java.lang.Object"],
                                     ["profile", "-version"], ["cache", "list"]])
def test_no_colour_under_no_color(command):
    assert not re.search("\x1b\\[[0-9;]*m", on_terminal(MORULA, *command, env={"NO_COLOR": "1"}))


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_text_files_read_the_same_in_any_encoding(tmp_path, encoding):
    def write(name, text):
        (tmp_path / name).write_bytes(ENCODINGS[encoding](text))
        return tmp_path / name

    jar = write_jar(tmp_path / "echo.jar", read_tree(compile_java(ECHO)))
    arguments = write("arguments", f"-cp\n{jar}\n\n# a comment\nEcho\n'é b'\nc\n")
    assert morula("run", f"@{arguments}").check().stdout == "é b|c\n"

    rules = write("baseline-prof.txt", "HSPLEcho;->main([Ljava/lang/String;)V\n\n")
    compiled = morula("aot", "-cp", jar, "--filter", "speed-profile", "--profile", rules).check()
    assert " 1 compiled method" in compiled.stdout

    socket = tmp_path / "zygote"
    morula("zygote", "start", "--socket", socket, "-cp", jar,
           "--preload-classes", write("preload", "Echo\n\n# a comment\n")).check()
    try:
        log = morula("profile", "--socket", socket, "-verbose:class", "-cp", jar, "Echo").check()
    finally:
        morula("zygote", "stop", "--socket", socket)
    assert "child of a zygote" in log.stderr and " Echo source:" not in log.stdout
