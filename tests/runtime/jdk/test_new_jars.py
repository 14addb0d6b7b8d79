"""A large jar is read class by class until it proves worth translating."""

import os

from support import compile_java, morula, read_tree, write_jar

SOURCES = {
    "p/Main.java": """package p;
        public class Main {
          public static void main(String[] args) {
            System.out.println(new Other() + " " + Main.class.getPackage().getImplementationVersion());
            System.out.println(Main.class.getProtectionDomain().getCodeSource().getLocation());
          }
        }""",
    "p/Other.java": 'package p; class Other { public String toString() { return "other"; } }',
}


def test_a_jar_is_translated_when_it_is_used_again(tmp_path):
    # No cache has seen these contents.
    ballast = {"ballast": os.urandom(300_000)}
    classes = read_tree(compile_java(SOURCES))
    searched = write_jar(tmp_path / "searched.jar", {**ballast, "q/Unused.class": b""})
    used = write_jar(tmp_path / "used.jar", {
        "META-INF/MANIFEST.MF": b"Multi-Release: true\nImplementation-Version: 7\n",
        "p/Main.class": classes["p/Main.class"],
        "META-INF/versions/11/p/Other.class": classes["p/Other.class"], **ballast})

    for expected in ([], [used], [used]):
        outcome = morula("run", "-cp", f"{searched}:{used}", "p.Main").check()
        assert outcome.stdout == f"other 7\nfile:{used}\n"
        entries = morula("cache", "list").check().stdout.splitlines()
        assert [jar for jar in (searched, used)
                if any(line.startswith("dex") and str(jar) in line for line in entries)] == expected


def test_a_jar_that_is_cut_short_while_it_is_read_gives_an_error(tmp_path):
    classes = compile_java({"Main.java": """
        class Main {
          static class Late {}
          public static void main(String[] args) throws Exception {
            new java.io.FileOutputStream(args[0]).close();
            new Late();
          }
        }"""})
    jar = write_jar(tmp_path / "a.jar", {"ballast": os.urandom(300_000), **read_tree(classes)})
    outcome = morula("run", "-cp", jar, "Main", jar)
    assert outcome.status == 1 and f"{jar}: was overwritten" in outcome.stderr
