"""`morula aot`, and the rule that an OAT file never runs with anything that it was not made for."""

import os
import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import (BUILD, JAVA_HOME, MORULA, ROOT, compile_c, compile_java, environment, morula,
                     read_tree, run, write_jar)

MAIN = """
public class Main {
  static int unused() { return 5; }
  public static void main(String[] args) throws Exception {
    long sum = 0;
    for (int i = args.length > 1 ? Integer.parseInt(args[1]) : 1; i > 0; i--) sum += new Lib().value();
    System.out.println(sum);
    if (args.length == 1) System.out.print(java.nio.file.Files.readString(java.nio.file.Path.of(args[0])));
  }
}"""


def library(value):
    """Each has the same size, and a method that Main inlines."""
    sources = {"Main.java": MAIN,
               "Lib.java": f"class Lib {{ int value() {{ return {value + 10}; }} }}"}
    return read_tree(compile_java(sources))


class World:
    """A cache of its own, and Main and Lib in a jar each."""

    def __init__(self, folder, seed_cache):
        self.cache = folder / "cache"
        shutil.copytree(seed_cache, self.cache, symlinks=True, copy_function=os.link)
        self.folder = folder
        write_jar(folder / "main.jar", {"Main.class": library(1)["Main.class"]})
        self.set_library(1)
        self.class_path = "main.jar:lib.jar"

    def set_library(self, value):
        write_jar(self.folder / "lib.jar", {"Lib.class": library(value)["Lib.class"]})

    def morula(self, *arguments, prefix=(), **env):
        return run(*prefix, MORULA, *arguments, cwd=self.folder,
                   env={"MORULA_CACHE_DIR": self.cache, **env})

    def aot(self, *options):
        report = self.morula("aot", "-cp", self.class_path, *options).check().stdout
        return Path(report.split(":")[0])

    def launch(self, *arguments, **env):
        return self.morula("run", "-verbose:jit", "-cp", self.class_path, "Main", *arguments,
                           **env).check()

    def result(self, **env):
        """What Main prints, and whether it ran as OAT code."""
        outcome = self.launch(**env)
        return int(outcome.stdout), "[oat] uses" in outcome.stderr

    def compiled_methods(self, oat):
        return re.findall(r"bytes  (\w+)\(", self.morula("dump", oat).check().stdout)


@pytest.fixture(scope="module")
def seed_cache(tmp_path_factory):
    cache = tmp_path_factory.mktemp("cache")
    morula("run", "-version", env={"MORULA_CACHE_DIR": cache}).check()
    return cache


@pytest.fixture
def world(tmp_path, seed_cache):
    return World(tmp_path, seed_cache)


def test_filters(world):
    (world.folder / "profile.txt").write_text("HSPLMain;->main([Ljava/lang/String;)V\n")
    (world.folder / "wild.txt").write_text("LMa**\nSLL**->**(**)**\nSLM*;->un**(**)**\n")
    for options, methods in [(["--filter", "verify"], []),
                             (["--profile", "wild.txt"], ["unused", "value"]),
                             (["--profile", "profile.txt"], ["main"]),
                             (["--filter", "speed"], ["main", "unused", "value"])]:
        oat = world.aot(*options)
        assert sorted(world.compiled_methods(oat)) == methods
        assert "LMain; app loader, verified" in world.morula("dump", oat, "--class", "Main").stdout
        assert world.result() == (11, True)


def test_code_is_mapped_from_the_file_without_llvm(world):
    oat = world.aot()
    maps = world.launch("/proc/self/maps").stdout
    assert re.search(rf" r-xp .* {re.escape(str(oat))}\n", maps)
    assert "LLVM" not in maps


def test_hot_code_goes_on_to_the_jit(world):
    world.aot()
    outcome = world.launch("", "100000000")
    assert outcome.stdout == "1100000000\n"
    assert re.search(r"\[jit\] compiled void Main\.main", outcome.stderr)


def test_a_changed_dependency(world):
    world.aot()
    before = (world.folder / "lib.jar").stat()
    world.set_library(2)
    os.utime(world.folder / "lib.jar", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert world.result() == (12, False)
    world.aot()
    assert world.result() == (12, True)


def test_a_class_in_a_folder_changes_or_comes_first(world):
    loose = world.folder / "classes/Lib.class"
    loose.parent.mkdir()
    world.class_path = "classes:main.jar:lib.jar"
    world.aot()
    assert world.result() == (11, True)
    for value in (3, 4):
        loose.write_bytes(library(value)["Lib.class"])
        assert world.result() == (10 + value, False)
        world.aot()
        assert world.result() == (10 + value, True)


def test_another_processor(world):
    world.aot()
    assert world.result(GLIBC_TUNABLES="glibc.cpu.hwcaps=-SSE4_2") == (11, False)


def test_another_jdk(world):
    world.aot()
    other = world.folder / "jdk"
    (other / "lib").mkdir(parents=True)
    for name in ["release", "lib/modules"]:
        shutil.copy(JAVA_HOME / name, other / name)
    for path in [*JAVA_HOME.glob("*"), *JAVA_HOME.glob("lib/*")]:
        if not (link := other / path.relative_to(JAVA_HOME)).exists():
            link.symlink_to(path)
    assert world.result(JAVA_HOME=other) == (11, True)
    with (other / "lib/modules").open("r+b") as modules:
        modules.seek(modules.read().rindex(b"String index out of range"))
        modules.write(b"s")
    assert world.result(JAVA_HOME=other) == (11, False)
    shutil.rmtree(other)


def test_an_embedded_vm_uses_the_same_files(world):
    oat = world.aot()
    maps = run(compile_c(ROOT / "samples/embedding/app_process.c"), BUILD / "packaging/libjvm.so",
               f"-Djava.class.path={world.class_path}", "Main", "/proc/self/maps",
               cwd=world.folder, env={"MORULA_CACHE_DIR": world.cache}).check().stdout
    assert maps.startswith("11\n") and re.search(rf" r-xp .* {re.escape(str(oat))}\n", maps)


def test_loose_classes_come_from_their_pack_until_they_change(world):
    (world.folder / "classes").mkdir()
    world.class_path = "classes:main.jar"
    for value, is_cached in [(1, False), (1, True), (2, True), (1, True)]:
        (world.folder / "classes/Lib.class").write_bytes(library(value)["Lib.class"])
        output = world.launch("/proc/self/maps").stdout
        assert output.startswith(f"{10 + value}\n")
        assert (f"{world.cache}/classes/" in output) == is_cached


def test_a_damaged_file(world):
    oat = world.aot()
    whole = oat.read_bytes()
    flipped = [whole[:at] + bytes([whole[at] ^ 0x10]) + whole[at + 1:]
               for at in (4, 8, 200, 4096 + 9, len(whole) - 1)]
    for damaged in [b"", whole[:100], whole[:-1], *flipped]:
        oat.write_bytes(damaged)
        assert world.result() == (11, False)
    oat.write_bytes(whole[:200])
    outcome = world.morula("dump", oat)
    assert (outcome.status, str(oat) in outcome.stderr) == (1, True)
    assert world.aot() == oat
    assert world.result() == (11, True)


def test_racing_and_killed_writers(world):
    command = [MORULA, "aot", "-cp", world.class_path]
    options = {"cwd": world.folder, "env": environment({"MORULA_CACHE_DIR": world.cache})}
    # The kernel ends this one in the middle of its write, or fails the write as a full disk would.
    full = subprocess.run(["prlimit", "--fsize=3000", *command], capture_output=True, check=False,
                          **options)
    assert full.returncode != 0
    assert world.result() == (11, False)
    with ThreadPoolExecutor(3) as pool:
        assert len(set(pool.map(lambda _: world.aot(), range(3)))) == 1
    assert world.result() == (11, True)


def test_a_cache_and_jars_that_were_copied_elsewhere(world, tmp_path_factory):
    world.aot()
    moved = tmp_path_factory.mktemp("image") / "app"
    shutil.copytree(world.folder, moved, symlinks=True, copy_function=shutil.copy)
    shutil.rmtree(world.cache)
    world.folder, world.cache = moved, moved / "cache"
    assert world.result() == (11, True)


def test_a_cache_that_cannot_be_written(world):
    (world.cache / "oat").touch()
    outcome = world.morula("aot", "-cp", world.class_path)
    assert (outcome.status, str(world.cache / "oat") in outcome.stderr) == (1, True)
    assert world.result() == (11, False)


@pytest.mark.parametrize("arguments, status, cause", [
    (["-cp", "absent.jar"], 1, "absent.jar"),
    (["--module", "java.absent"], 1, "java.absent"),
    (["-cp", "main.jar", "--profile", "absent.txt"], 1, "absent.txt"),
    (["-cp", "main.jar", "--filter", "everything"], 2, "everything"),
    ([], 2, "-cp"),
])
def test_bad_requests(world, arguments, status, cause):
    outcome = world.morula("aot", *arguments)
    assert (outcome.status, cause in outcome.stderr) == (status, True)
