"""Runs each test program and sample in each mode, and compares it with `java`."""

import difflib
import shlex
import shutil
import zlib

import pytest
from support import LAUNCH, MORULA, locked, morula, run
from support.programs import compile_together, find_programs

DEFAULT_GC_STRESS_INTERVAL = 200


@pytest.fixture(scope="session", autouse=True)
def compiled_programs(request):
    compile_together({item.callspec.params["program"] for item in request.session.items
                      if getattr(item, "originalname", "") == "test_program"})


@pytest.fixture(scope="session")
def jdk_code():
    with locked("jdk-code"):
        if "[oat] uses" not in morula("run", "-verbose:jit", "-Xoat:jdk", "-version").stderr:
            morula("aot", "--module", "java.base", "--filter", "speed-profile").check()


def launcher(program, mode, request):
    """The words that stand where `java` would."""
    if mode == "zygote":
        return [LAUNCH, "--socket", request.getfixturevalue("zygote_socket")]
    scope = [] if "library" in program.directive("compile") else ["-Xjitscope:app"]
    interval = (program.directive("gc-stress") or [DEFAULT_GC_STRESS_INTERVAL])[0]
    options = {
        "interpreted": ["-Xint"],
        "compiled": ["-Xjitthreshold:0", *scope],
        "optimised": ["-Xjitthreshold:20", "-Xjitscope:app"],
        "oat": [],
        "gc-stress": [f"-Xgcstress:{interval}"],
    }
    return [MORULA, "run", *options[mode]]


def class_path(program, mode, form, folder):
    """When mixed, each program runs both from a jar and from DEX, and each mode sees both."""
    if form == "mixed":
        turn = zlib.crc32(program.name.encode()) + (mode in ("compiled", "zygote"))
        form = ["dex", "jar"][turn % 2]
    if program.is_smali or form == "jar":
        # The cache keeps one OAT file for each name and size.
        name = program.source.stem + program.archive().suffix
        return shutil.copy(program.archive(), folder / name) if mode == "oat" else program.archive()
    dex = folder / f"{program.source.stem}.dex"
    morula("compile", program.archive(), "-o", dex).check()
    return dex


def short_diff(stream, expected, actual):
    diff = difflib.unified_diff(expected.splitlines(True), actual.splitlines(True),
                                f"expected {stream}", f"actual {stream}", n=0)
    return [line.rstrip("\n")[:240] for line in diff][:16]


@pytest.mark.parametrize("program", find_programs(), ids=lambda program: program.name)
def test_program(program, program_mode, request, tmp_path):
    expected = program.expected()
    archive = class_path(program, program_mode, request.config.getoption("form"), tmp_path)
    if program_mode == "oat":
        request.getfixturevalue("jdk_code")
        morula("aot", "--jobs", "1", "-cp", archive).check()
    command = [*launcher(program, program_mode, request), *program.java_arguments(archive)]
    cwd = tmp_path / "cwd"
    cwd.mkdir()
    actual = run(*command, stdin=program.stdin, cwd=cwd,
                 timeout=request.config.getoption("program_timeout"))

    faults = short_diff("stdout", expected.stdout, actual.stdout)
    if actual.status != expected.status:
        faults.append(f"status {actual.status}, expected {expected.status}")
    if "compare" in program.directive("stderr"):
        faults += short_diff("stderr", expected.stderr, actual.stderr)
    elif faults:
        faults += ["stderr: " + line[:240] for line in actual.stderr.splitlines()[:12]]
    if faults:
        pytest.fail("\n".join([shlex.join(map(str, command)), *faults]), pytrace=False)
