"""`meson install` and the Debian package, both made from the existing build."""

import json
import os
import re
import shutil
import tempfile
from pathlib import Path

import pytest
from support import BUILD, ROOT, compile_c, compile_java, read_tree, run, subcommands

MAPS = {"Maps.java": """
import java.nio.file.*;
class Maps {
  public static void main(String[] args) throws Exception {
    System.out.print(Files.readString(Path.of("/proc/self/maps")));
  }
}"""}
NOBODY = 65534


@pytest.fixture(name="prefix", scope="module")
def prefix_fixture(tmp_path_factory):
    """An installation that has been moved from where it was installed."""
    folder = tmp_path_factory.mktemp("install")
    run("/usr/bin/meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", folder / "a").check()
    [morula] = folder.glob("**/bin/morula")
    yield morula.parents[1].rename(folder / "moved")
    shutil.rmtree(folder)


def test_nothing_of_the_checkout_is_mapped(prefix):
    classes, options = compile_java(MAPS), ["-Xjitthreshold:0", "-Xjitscope:app"]
    host = compile_c(ROOT / "samples/embedding/app_process.c")
    for command in [[prefix / "bin/morula", "run", "-cp", classes],
                    [host, prefix / "lib/morula/libjvm.so", f"-Djava.class.path={classes}"]]:
        maps = run(*command, *options, "Maps").check().stdout
        ours = set(re.findall(r"/\S*/(?:morula|libjvm\.so|libmorula\S*)(?=\n)", maps))
        assert str(prefix / "lib/morula/libmorula-compiler.so") in ours
        assert all(path.startswith(str(prefix)) for path in ours)


def test_a_program_builds_against_the_installed_libraries(prefix, tmp_path):
    [description] = prefix.glob("**/morula-classlinker.pc")
    flags = run("pkg-config", "--cflags", "--libs", "morula-classlinker",
                env={"PKG_CONFIG_PATH": description.parent}).check().stdout.split()
    source = shutil.copy(ROOT / "samples/embedding/list_vtable.cc", tmp_path)
    everything = [f"-include{header}" for header in sorted(prefix.glob("include/morula/**/*.h"))]
    run("clang++-19", "-std=c++20", *everything, source, *flags, "-o", tmp_path / "list").check()
    vtable = run(tmp_path / "list", "java/util/Stack").check().stdout
    assert "java.util.Stack.push" in vtable and "java.util.Vector.size" in vtable
    assert "NoClassDefFoundError" in run(tmp_path / "list", "no/Such").stderr


def test_each_command_has_a_manual_page(prefix):
    pages = {page.stem: page for page in (prefix / "share/man/man1").iterdir()}
    assert {"morula", "morula-launch", "morula-zygote-start",
            *(f"morula-{command}" for command in subcommands())} <= set(pages)
    shown = run("groff", "-man", "-ww", "-Tascii", "-P-cbou", *pages.values()).check()
    assert shown.stderr == ""
    assert re.search(r"--trace TEXT\n +Write a Chrome trace", shown.stdout)
    assert all(re.search(r"(?s)\.EX\n.*morula.*\.EE", page.read_text()) for page in pages.values())


def test_the_manual_is_installed_with_its_pictures(prefix):
    assert read_tree(prefix / "share/doc/morula") == read_tree(ROOT / "docs")


COMPLETIONS = [("morula lay", "layout"), ("morula profile --tr", "--trace"),
               ("morula zygote ser", "serve"), ("morula zygote stop --al", "--all"),
               ("morula aot --filter ver", "verify"), ("morula cache cle", "clean"),
               ("morula-launch --soc", "--socket"), ("morula --vers", "--version")]


def test_bash_completion(prefix):
    script = ('source "$1"; COMP_WORDS=($2); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _morula; '
              'echo "${COMPREPLY[@]}"')
    for line, completed in COMPLETIONS:
        completion = prefix / "share/bash-completion/completions" / line.split()[0]
        assert run("bash", "-c", script, "-", completion, line).check().stdout == completed + "\n"


def test_zsh_completion(prefix):
    # Tab completes a line, and Return prints it in place of running it.
    script = r"""
      zmodload zsh/zpty && zpty shell zsh -fi
      zpty -w shell "fpath=($1 \$fpath); autoload compinit; compinit -uD"
      zpty -w shell 'function morula morula-launch { print -r -- "<$0 $*>" }'
      for line in $@[2,-1]; do zpty -w shell "$line"$'\t'; done
      zpty -w shell exit
      zpty -r shell; true"""
    shown = run("zsh", "-fc", script, "-", prefix / "share/zsh/site-functions",
                *(line for line, _ in COMPLETIONS)).stdout
    for line, completed in COMPLETIONS:
        assert f"<{line.rpartition(' ')[0]} {completed}>" in shown


def as_new_user(home, usr, script):
    """Runs shell commands with an empty environment, and without root's rights if we have them."""
    drop = ["setpriv", f"--reuid={NOBODY}", f"--regid={NOBODY}", "--clear-groups"]
    return run(*(drop if os.geteuid() == 0 else []), "env", "-i", f"HOME={home}",
               f"XDG_RUNTIME_DIR={home}", f"PATH={usr}/bin:/usr/bin:/bin", "MORULA_LEARN=off",
               "sh", "-ec", script, cwd=home, timeout=300)


def test_the_debian_package():
    # Not in pytest's folder, which only its owner may enter.
    with tempfile.TemporaryDirectory(prefix="morula-") as name:
        work = Path(name)
        work.chmod(0o755)
        package = run(ROOT / "scripts/build-deb", "--no-build", work).check().stdout.strip()
        depends = run("dpkg-deb", "--field", package, "Depends").check().stdout.strip()
        assert {"openjdk-17-jdk-headless", "libc6", "libstdc++6", "libzstd1"} <= {
            entry.split()[0] for entry in depends.split(",")}
        run("dpkg-checkbuilddeps", "-I", "-d", depends, "/dev/null").check()
        run("dpkg-deb", "--extract", package, work / "root").check()
        usr = work / "root/usr"
        assert (usr / "share/man/man1/morula.1.gz").exists()
        assert (usr / "share/zsh/vendor-completions/_morula").exists()
        units = [unit.read_text() for unit in usr.glob("lib/systemd/*/*.service")]
        assert units and all("ExecStart=/usr/bin/morula " in unit for unit in units)

        home = work / "home"
        home.mkdir()
        if os.geteuid() == 0:
            os.chown(home, NOBODY, NOBODY)
        shutil.copy(ROOT / "samples/Hello.java", home)
        outcome = as_new_user(home, usr, """
            trap 'morula zygote stop --all >&2' EXIT
            morula compile Hello.java -o hello.dex
            morula warm --no-compile -cp hello.dex Hello >&2
            morula-launch -cp hello.dex Hello
            morula profile --zygote --json profile.json -cp hello.dex Hello""").check()
        assert outcome.stdout == "hello\nhello\n"
        assert json.loads((home / "profile.json").read_text())["from_zygote"]
        assert any((home / ".cache/morula").iterdir())
