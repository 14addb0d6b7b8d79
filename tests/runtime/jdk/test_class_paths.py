"""Jars, folders and loaders give the same classes, packages and resources as on `java`."""

from pathlib import Path

import pytest
from support import JAVA_HOME, ROOT, cached_folder, compile_java, read_tree, run, write_jar
from support.differential import same_as_java

MANIFEST = "META-INF/MANIFEST.MF"
PASSWORD = "for-tests"


@pytest.fixture(scope="module")
def drivers() -> Path:
    sources = [Path(__file__).with_name("java") / f"{name}.java"
               for name in ["CustomLoaders", "Facilities", "LinkModule", "Show", "Tls"]]
    return compile_java([*sources, ROOT / "tests/support/probe/Probe.java"])


@pytest.fixture(scope="module")
def key_store() -> Path:
    return cached_folder("self-signed-key", lambda folder: run(
        JAVA_HOME / "bin/keytool", "-genkeypair", "-keyalg", "EC", "-alias", "key", "-dname",
        "CN=localhost", "-validity", "36500", "-keystore", folder / "keys", "-storepass", PASSWORD,
    ).check()) / "keys"


def library(text: str, *names: str) -> dict[str, bytes]:
    """Classes of the package `lib` whose instances print as `text`."""
    classes = read_tree(compile_java({f"lib/{name}.java": f"""package lib;
        public class {name} implements Runnable {{
          public void run() {{}}
          @Override public String toString() {{ return "{name} {text}"; }}
        }}""" for name in "AB"}))
    return {f"lib/{name}.class": classes[f"lib/{name}.class"] for name in names}


@pytest.fixture
def folder(tmp_path: Path) -> Path:
    old_a, old_b, new_a = library("old", "A"), library("old", "B"), library("new", "A")
    (tmp_path / "with space/lib").mkdir(parents=True)
    (tmp_path / "with space/lib/B.class").write_bytes(old_b["lib/B.class"])
    (tmp_path / "with space/note.txt").write_text("in a folder")
    jars: dict[str, dict[str, bytes]] = {
        "a": {MANIFEST: b"Implementation-Version: 1.5\r\n", "note.txt": b"in a jar", **old_a,
              "META-INF/services/java.lang.Runnable": b"# comment\nlib.A\n"},
        "new": new_a,
        "chain": {MANIFEST: b"Class-Path: missing.jar chain.jar with%20sp\n ace/ a.jar\n"},
        "sealed": {MANIFEST: b"Manifest-Version: 1.0\n\nName: lib/\nSealed: true\n", **old_a},
        "releases": {MANIFEST: b"Multi-Release: true\n", **old_a, **old_b,
                     "META-INF/versions/11/lib/A.class": new_a["lib/A.class"],
                     "META-INF/versions/21/lib/B.class": b"for a later Java"},
        "damaged": {"lib/A.class": old_a["lib/A.class"][:50], **old_b},
    }
    for name, entries in jars.items():
        write_jar(tmp_path / f"{name}.jar", entries)
    return tmp_path


@pytest.mark.parametrize("elements", [
    "a.jar:new.jar", "new.jar:with space:a.jar", "chain.jar:new.jar", "sealed.jar:with space",
    "releases.jar", "damaged.jar:a.jar",
])
@pytest.mark.parametrize("loader", ["application", "url"])
def test_search(drivers: Path, folder: Path, elements: str, loader: str) -> None:
    questions = ["lib.A", "lib.B", "lib.C", "note.txt"]
    if loader == "application":
        same_as_java("-cp", f"{drivers}:{elements}", "Show", *questions, cwd=folder)
    else:
        chain = [word for element in elements.split(":") for word in ("-u", element)]
        same_as_java("-cp", drivers, "Show", *chain, *questions, cwd=folder)


def test_services(drivers: Path, folder: Path) -> None:
    outcome = same_as_java("-cp", f"{drivers}:a.jar", "Show", "services", cwd=folder)
    assert outcome.stdout == "A old\n"


def test_signed_jar(drivers: Path, folder: Path, key_store: Path) -> None:
    run(JAVA_HOME / "bin/jarsigner", "-keystore", key_store, "-storepass", PASSWORD,
        folder / "a.jar", "key").check()
    for order in [("lib.A", "lib.B"), ("lib.B", "lib.A")]:
        outcome = same_as_java("-cp", f"{drivers}:a.jar:with space", "Show", *order, cwd=folder)
        assert "signer information does not match" in outcome.stdout


def test_custom_loaders(drivers: Path) -> None:
    same_as_java("-cp", drivers, "CustomLoaders")


def test_every_class_of_java_base_links(drivers: Path) -> None:
    assert int(same_as_java("-cp", drivers, "LinkModule", "java.base").stdout.split()[0]) > 6000


def test_tls(drivers: Path, key_store: Path) -> None:
    assert same_as_java("-cp", drivers, "Tls", key_store, PASSWORD).stdout.startswith("42 TLS_")


def test_facilities_of_other_modules(drivers: Path, tmp_path: Path) -> None:
    same_as_java("-cp", drivers, "Facilities", cwd=tmp_path)
