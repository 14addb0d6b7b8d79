"""`morula dump` and `morula cache`."""

import pytest

from support import morula, write_jar
from support.android import EXAMPLES
from support.class_files import ClassFile

MULTIDEX = EXAMPLES / "tests/multidex/multidex.apk"


def test_dump_shows_each_dex_of_an_apk():
    lines = morula("dump", "--list", MULTIDEX).check().stdout.splitlines()
    assert [line.split(":")[0] for line in lines] == [
        f"# {MULTIDEX}!classes.dex", "com.foobar.foo.Foobar",
        f"# {MULTIDEX}!classes2.dex", "com.blafoo.bar.Blafoo"]


def test_dump_shows_tables_where_they_are_used():
    text = morula("dump", EXAMPLES / "tests/Switch.dex", "--class", "Switch").check().stdout
    assert ".class LSwitch;" in text and "packed-switch v2, {1 -> " in text


@pytest.mark.parametrize("form", ["class", "jar", "folder"])
def test_dump_translates_class_files_and_escapes_their_text(form, tmp_path):
    c = ClassFile("A")
    data = bytes(c.add_main("13" + c.string('"\x1b\n') + "57 b1"))
    (tmp_path / "A.class").write_bytes(data)
    paths = {"class": tmp_path / "A.class", "folder": tmp_path,
             "jar": write_jar(tmp_path / "a.jar", {"A.class": data})}
    assert r'const-string v0, "\"\u001b\n"' in morula("dump", paths[form]).check().stdout


def test_dump_reports_bad_input_and_bad_usage(tmp_path):
    jar = write_jar(tmp_path / "a.jar", {"A.class": bytes(ClassFile("A"))[:30]})
    for arguments, words in [([jar], "Truncated class file"), ([tmp_path / "no.dex"], "no.dex"),
                             ([MULTIDEX, "--class", "Nothing"], "no class Nothing")]:
        outcome = morula("dump", *arguments)
        assert outcome.status == 1 and words in outcome.stderr
    assert morula("dump").status == 2


def test_cache_lists_what_a_run_made_and_cleans_only_that(tmp_path):
    env = {"MORULA_CACHE_DIR": tmp_path / "cache"}
    assert "0 entries" in morula("cache", "list", env=env).check().stdout
    jar = write_jar(tmp_path / "a.jar", {"A.class": bytes(ClassFile("A").add_main("b1"))})
    morula("run", "-Xint", "-cp", jar, "A", env=env).check()
    listing = morula("cache", "list", env=env).check().stdout
    assert str(jar) in listing and "jrt:/java.base" in listing
    (tmp_path / "cache/dex/notes.txt").write_text("not ours")
    assert "removed 0 entries" in morula("cache", "clean", "--keep", "500", env=env).check().stdout
    morula("cache", "clean", env=env).check()
    assert "0 entries" in morula("cache", "list", env=env).check().stdout
    assert (tmp_path / "cache/dex/notes.txt").exists()
    assert morula("cache", "polish").status == morula("cache").status == 2
