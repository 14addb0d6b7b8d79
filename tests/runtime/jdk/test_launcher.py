"""`morula run` finds, starts and refuses programs as the `java` launcher does."""

from pathlib import Path

import pytest
from support import JAVA_HOME, compile_java, java, morula, read_tree, write_jar
from support.differential import same_as_java

SOURCES = {
    "app/Main.java": """package app;
        public class Main {
          public static void main(String[] args) {
            System.out.println(java.util.List.of(args) + System.getProperty("x"));
            System.out.println(System.getProperty("java.class.path"));
            assert args.length == 0 : "has arguments";
          }
        }""",
    "app/Heir.java": "package app; class Heir extends Main {}",
    "app/Opener.java": """package app;
        public class Opener {
          public static void main(String[] args) throws Exception {
            System.out.println(String.class.getDeclaredField("value").trySetAccessible());
          }
        }""",
    "NoMain.java": "class NoMain {}",
    "Hidden.java": "class Hidden { static void main(String[] args) {} }",
    "NotStatic.java": "class NotStatic { public void main(String[] args) {} }",
    "NotVoid.java": "class NotVoid { public static int main(String[] args) { return 0; } }",
}


@pytest.fixture
def folder(tmp_path: Path) -> Path:
    classes = read_tree(compile_java(SOURCES))
    (tmp_path / "lib").mkdir()
    write_jar(tmp_path / "lib/app.jar", classes, main_class="app.Main")
    write_jar(tmp_path / "plain.jar", classes)
    write_jar(tmp_path / "orphan.jar", {"app/Heir.class": classes["app/Heir.class"]})
    write_jar(tmp_path / "moved.jar", {"Main.class": classes["app/Main.class"]})
    write_jar(tmp_path / "opens.jar", {
        "META-INF/MANIFEST.MF": b"Main-Class: app.Opener\nAdd-Opens: java.base/java.lang\n",
        **classes})
    (tmp_path / "text.jar").write_text("not a zip")
    (tmp_path / "options").write_text("-Dx='a b' # comment\n-jar lib/app.jar\n")
    (tmp_path / "Script.java").write_text(SOURCES["app/Main.java"])
    return tmp_path


@pytest.mark.parametrize("command", [
    "-cp plain.jar app.Main é -x", "-cp plain.jar app/Main", "-cp plain.jar app.Heir",
    "-cp lib/* -Dx=é app.Main", "-cp missing:text.jar:plain.jar app.Main", "-jar lib/app.jar a",
    "-jar opens.jar", "-cp plain.jar app.Opener", "@options a", "--dry-run -jar lib/app.jar",
    "--add-opens java.base/java.lang=ALL-UNNAMED -cp plain.jar app.Opener", "Script.java a",
    "-ea -da:app... -server -XX:+UseSerialGC -Xshare:auto -Xss2m -Xms8m -jar lib/app.jar a",
    "--list-modules", "-fullversion", "--validate-modules",
])
def test_launch(folder: Path, command: str) -> None:
    same_as_java(*command.split(), cwd=folder)


@pytest.mark.parametrize("command", [
    "-cp plain.jar Missing", "-cp plain.jar NoMain", "-cp plain.jar Hidden",
    "-cp plain.jar NotStatic", "-cp plain.jar NotVoid", "-cp orphan.jar app.Heir",
    "-cp moved.jar Main", "-jar plain.jar", "-jar missing.jar", "-jar text.jar",
    "-ea:app.Main -jar lib/app.jar a", "-m no.such/Main", "--add-modules no.such Main",
])
def test_failure(folder: Path, command: str) -> None:
    outcome = same_as_java(*command.split(), cwd=folder, status=1)
    assert outcome.stdout or outcome.stderr


@pytest.mark.parametrize("variable", ["JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"])
def test_environment(folder: Path, variable: str) -> None:
    same_as_java("app.Main", cwd=folder, env={"CLASSPATH": "plain.jar", variable: "-Dx=1"})


def test_version_names_the_library_and_the_runtime() -> None:
    lines = morula("run", "-version").check().stderr.splitlines()
    assert lines[:2] == java("-version").stderr.splitlines()[:2]
    assert lines[2].startswith("Morula")
    assert morula("run", "--version").stdout.startswith("openjdk 17")


def test_no_arguments_print_the_usage() -> None:
    outcome = morula("run")
    assert outcome.status == 1 and outcome.stderr.startswith("Usage: morula run")


def test_truncated_dex_is_named(folder: Path) -> None:
    morula("compile", "plain.jar", "-o", "app.dex", cwd=folder).check()
    (folder / "cut.dex").write_bytes((folder / "app.dex").read_bytes()[:300])
    outcome = morula("run", "-cp", "cut.dex", "app.Main", cwd=folder)
    assert outcome.status == 1
    assert "cut.dex" in outcome.stderr and "truncated" in outcome.stderr


def test_missing_jdk_is_named(tmp_path: Path) -> None:
    outcome = morula("run", "Main", env={"JAVA_HOME": tmp_path})
    assert outcome.status == 1 and f"{tmp_path}, which holds no JDK" in outcome.stderr


def test_jdk_of_another_version_is_passed_over(tmp_path: Path) -> None:
    (tmp_path / "release").write_text('JAVA_VERSION="11.0.2"\n')
    outcome = morula("run", "--version", env={"JAVA_HOME": tmp_path, "PATH": JAVA_HOME / "bin"})
    assert outcome.check().stdout.startswith("openjdk 17")


@pytest.mark.parametrize("command", ["-javaagent:plain.jar -jar lib/app.jar", "-jar agent.jar"])
def test_agents_are_refused_by_name(folder: Path, command: str) -> None:
    write_jar(folder / "agent.jar", {
        "META-INF/MANIFEST.MF": b"Main-Class: app.Main\nLauncher-Agent-Class: app.Heir\n",
        **read_tree(compile_java(SOURCES))})
    outcome = morula("run", *command.split(), cwd=folder)
    assert outcome.status == 1 and "does not support agents" in outcome.stderr


def test_preview_features() -> None:
    classes = compile_java({"Patterns.java": """class Patterns {
        public static void main(String[] args) {
          for (Object value : new Object[] {1, "text", null}) {
            System.out.println(switch (value) { case Integer i -> i + 1; case null, default -> 0; });
          }
        }}"""}, "--enable-preview", "--release", "17", "-Xlint:-preview")
    assert same_as_java("--enable-preview", "-cp", classes, "Patterns").stdout == "2\n0\n0\n"


def test_describe_module() -> None:
    # The order of its lines differs from run to run.
    ours = morula("run", "--describe-module", "java.sql").check().stdout
    theirs = java("--describe-module", "java.sql").check().stdout
    assert sorted(ours.splitlines()) == sorted(theirs.splitlines())
