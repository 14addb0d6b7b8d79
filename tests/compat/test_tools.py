"""Real programs give the same output, files and status as on `java`."""

import fnmatch
import hashlib
import json
import os
import re
import tempfile
from collections.abc import Callable
from pathlib import Path

import pytest
from compat.tools import ANDROID_EXAMPLES, CORE_TOOLS, FURTHER_TOOLS, HERE, Tool
from support import (ROOT, Outcome, cached_folder, compile_java, content_key, java, launch, morula,
                     read_tree, run)

MODES = ["interpreted", "jit", "zygote"]
FURTHER_MODES = MODES if os.environ.get("MORULA_TEST_ALL_MODES") else ["jit"]
Runner = Callable[..., Outcome]


@pytest.fixture
def runner(mode: str, request: pytest.FixtureRequest) -> Runner:
    if mode == "zygote":
        socket = request.getfixturevalue("zygote_socket")
        return lambda *words, **options: launch("--socket", socket, *words, **options)
    prefix = ["run", "-Xint"] if mode == "interpreted" else ["run"]
    return lambda *words, **options: morula(*prefix, *words, **options)


def observe(tool: Tool, runner: Runner, folder: Path) -> dict[str, str]:
    """Runs the tool in a filled folder. Gives what it printed, and a digest of each file."""
    def steady(data: bytes) -> bytes:
        data = data.replace(bytes(folder), b"$PWD")
        return re.sub(tool.varying.encode(), b"", data) if tool.varying else data

    seen = {}
    for number, command in enumerate(tool.commands()):
        outcome = runner(*command, cwd=folder, timeout=300)
        assert outcome.status == tool.status, outcome.stdout[-2000:] + outcome.stderr[-4000:]
        seen[f"stdout of run {number}"] = steady(outcome.stdout.encode()).decode()
        seen[f"stderr of run {number}"] = steady(outcome.stderr.encode()).decode()
    for name, data in read_tree(folder).items():
        if not any(fnmatch.fnmatch(name, pattern) for pattern in tool.scratch):
            seen[name] = hashlib.sha256(steady(data)).hexdigest()
    return seen


def observe_on_java(tool: Tool, inputs: dict[str, bytes]) -> dict[str, str]:
    def fill(cache: Path) -> None:
        with tempfile.TemporaryDirectory() as parent:
            tool.fill(folder := Path(parent, "work"))
            seen = observe(tool, java, folder)
        assert any(value for name, value in seen.items() if name not in inputs), "it did nothing"
        (cache / "seen.json").write_text(json.dumps(seen))

    # Any change of Debian's packages asks again.
    key = content_key(repr((tool.commands(), tool.varying, tool.scratch, inputs)),
                      Path("/var/lib/dpkg/status").read_bytes())
    return json.loads((cached_folder(key, fill) / "seen.json").read_text())


@pytest.mark.parametrize("tool, mode", [
    pytest.param(tool, mode, id=f"{tool.name}-{mode}")
    for tools, modes in [(CORE_TOOLS, MODES), (FURTHER_TOOLS, FURTHER_MODES)]
    for tool in tools for mode in modes])
def test_tool(tool: Tool, runner: Runner, tmp_path: Path) -> None:
    tool.fill(folder := tmp_path / "work")
    expected = observe_on_java(tool, read_tree(folder))
    actual = observe(tool, runner, folder)
    for name, value in expected.items():
        assert actual.get(name) == value, name
    assert actual.keys() == expected.keys()


@pytest.mark.parametrize("mode", MODES)
def test_bzip2_from_an_apk(runner: Runner, tmp_path: Path) -> None:
    apk = ANDROID_EXAMPLES / "android/abcore/app-prod-debug.apk"
    text = (ROOT / "LICENSE").read_text() * 10
    (tmp_path / "text").write_text(text)
    runner("-cp", f"{compile_java([HERE / 'java/Compress.java'])}:{apk}", "Compress", "text",
           "text.bz2", cwd=tmp_path).check()
    assert (tmp_path / "text.bz2").stat().st_size < len(text) / 10
    assert run("bunzip2", "--stdout", tmp_path / "text.bz2").check().stdout == text
