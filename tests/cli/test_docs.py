"""The commands, options, variables and files that the documentation names exist."""

import functools
import re

import pytest
from support import ROOT, launch, morula, subcommands

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md")),
         *sorted(ROOT.glob("samples/**/README.md"))]
SOURCE_FOLDERS = ["dexfmt", "classlinker", "runtime", "zygote", "cli", "scripts", "tests",
                  "benchmarks", "samples", "packaging"]
# What CONTRIBUTING.md has its reader write.
EXERCISES = {"cli/greet.cc", "runtime/jdk/natives/sign_natives.cc"}

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def code_of(page):
    """The lines of its shell blocks, and its spans of code."""
    parts = page.read_text("utf-8").split("```")
    for block in parts[1::2]:
        if block.startswith("sh\n"):
            yield from re.sub(r" #.*|\\\n", "", block).splitlines()
    for prose in parts[::2]:
        yield from (" ".join(span.split()) for span in re.findall(r"`([^`]+)`", prose))


@functools.cache
def options_of(*command):
    outcome = morula(*command, "--help") if command else launch()
    assert not command or outcome.status == 0, outcome.stderr
    text = outcome.stdout + outcome.stderr
    if "JAVA_ARGS" in text:
        text += morula("run", "-help").stderr
    return set(re.findall(r"--\w[\w-]*", text))


@each_page
def test_commands_and_their_options(page):
    pattern = r"(?:^|[ /(])morula(?:-launch| ([a-z-]+)\b(?:(?<=zygote) ([a-z]+))?)([^;]*)"
    for code in code_of(page):
        for name, action, rest in re.findall(pattern, code):
            if name.startswith("--"):
                morula(name).check()
                continue
            assert not name or name in subcommands(), code
            named = set(re.findall(r"(?<= )--\w[\w-]*", rest.partition(" -- ")[0]))
            assert named <= options_of(*filter(None, [name, action])), code


@functools.cache
def source_text():
    return "".join(path.read_text("utf-8") for folder in SOURCE_FOLDERS
                   for path in (ROOT / folder).rglob("*") if path.suffix in (".cc", ".h", ".inc", ".py"))


@each_page
def test_variables(page):
    for name in re.findall(r"\bMORULA_[A-Z_]+", page.read_text("utf-8")):
        assert name in source_text()


@each_page
def test_links_and_paths(page):
    for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target
    pattern = rf"(?:^| )((?:{'|'.join(SOURCE_FOLDERS)})/[\w./*-]*)"
    for code in code_of(page):
        for path in set(re.findall(pattern, code)) - EXERCISES:
            assert code.startswith("ninja") or any(ROOT.glob(path)), path
