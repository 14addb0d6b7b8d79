"""`morula java-home`: existing wrapper scripts run on Morula, unchanged."""

import re
import time

import pytest
from support import JAVA_HOME, compile_java, javac, morula, read_tree, run, write_jar

POM = """<project><modelVersion>4.0.0</modelVersion>
<groupId>g</groupId><artifactId>a</artifactId><version>1</version><packaging>pom</packaging>
<name>on ${java.vm.name}</name></project>"""
BUILD_XML = '<project><echo message="on ${java.vm.name} in ${java.home}"/></project>'


@pytest.fixture(name="home")
def home_fixture(tmp_path):
    morula("java-home", tmp_path / "jdk").check()
    return tmp_path / "jdk"


def through(home, *command, env=None):
    """Runs a command with that JAVA_HOME. Standard error says if it ran cold."""
    settings = {"JAVA_HOME": home, "MORULA_LEARN": "off", "MORULA_EXPLAIN": "1", **(env or {})}
    return run(*command, env=settings, cwd=home.parent)


def test_the_printed_commands_select_the_folder(tmp_path):
    folder = tmp_path / "it's a $jdk"
    exports = morula("java-home", folder).check().stdout
    chosen = run("sh", "-c", exports + 'echo "$JAVA_HOME"; command -v javac').check().stdout
    assert chosen.splitlines() == [str(folder), f"{folder}/bin/javac"]


def test_maven(home):
    (home.parent / "pom.xml").write_text(POM)
    outcome = through(home, "mvn", "--batch-mode", "--offline",
                      f"-Dmaven.repo.local={home.parent}/repository", "validate").check()
    assert re.search("Building on Morula.*BUILD SUCCESS", outcome.stdout, re.DOTALL)


def test_ant_comes_to_run_in_a_zygote(home):
    (home.parent / "build.xml").write_text(BUILD_XML)
    for _ in range(20):
        outcome = through(home, "ant").check()
        assert re.search(f"on Morula.* in {JAVA_HOME}\n", outcome.stdout)
        if "running cold" not in outcome.stderr:
            break
        time.sleep(1)
    assert "running cold" not in outcome.stderr


@pytest.mark.parametrize("options,variable", [(["-cp", "lib/*"], None), ([], "lib/*")])
def test_javac_writes_what_the_jdks_does(home, options, variable):
    work = home.parent
    (work / "lib").mkdir()
    write_jar(work / "lib/a.jar", read_tree(compile_java({"A.java": "class A {}"})))
    (work / "B.java").write_text("class B extends A {}")
    settings = {"CLASSPATH": variable}
    ours = through(home, home / "bin/javac", "-J-showversion", *options, "-d", "ours", "B.java",
                   env=settings).check()
    assert "Morula" in ours.stderr
    javac(*options, "-d", "theirs", "B.java", cwd=work, env=settings).check()
    assert read_tree(work / "ours") == read_tree(work / "theirs") != {}


def test_the_rest_is_the_jdks_and_it_can_be_made_again(home):
    morula("java-home", home, env={"JAVA_HOME": home}).check()
    for name in ["bin/jar", "include/jni.h", "lib/modules", "release"]:
        assert (home / name).resolve() == (JAVA_HOME / name).resolve()


def test_it_leaves_other_folders_alone(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    for target in [tmp_path, tmp_path / "notes.txt"]:
        outcome = morula("java-home", target)
        assert outcome.status == 1 and str(target) in outcome.stderr
    assert read_tree(tmp_path) == {"notes.txt": b"mine"}
