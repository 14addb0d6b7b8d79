"""`morula layout`, checked against javap."""

import json
import re

import pytest
from support import JAVA_HOME, compile_java, morula, run

SHAPES = {"Shapes.java": """
interface Named { default String name() { return "?"; } int size(); }
class Base { long wide; public int size() { return 0; } void keep() {} }
class Shape extends Base implements Named {
  static int count = Integer.parseInt("not a number");
  byte small; Object link; int narrow;
  private void hidden() {}
  @Override public int size() { return 1; }
  void added() {}
}"""}


def layout(*arguments):
    return json.loads(morula("layout", "--json", *arguments).check().stdout)


@pytest.mark.parametrize("name", ["java.lang.String", "java.util.HashMap"])
def test_methods_are_those_of_javap(name):
    listing = run(JAVA_HOME / "bin/javap", "-J-XX:TieredStopAtLevel=1", "-p", "-s", name).check()
    expected = set()
    for heading, signature in re.findall(r"(?m)^  (.*);\n +descriptor: (\(.*)", listing.stdout):
        words = heading.partition("(")[0].split()
        method = {name: "<init>", "{}": "<clinit>"}.get(words[-1], words[-1])
        is_direct = method == "<init>" or "static" in words or "private" in words
        expected.add((method, signature, "direct" if is_direct else "virtual"))
    found = layout(name)
    methods = found["methods"]
    assert {(method["name"], method["signature"], method["kind"]) for method in methods
            if method["kind"] != "copied"} == expected
    assert found["method_size"] <= 32
    assert [method["address"] for method in methods] == [
        methods[0]["address"] + i * found["method_size"] for i in range(len(methods))]


def test_kinds_tables_and_fields():
    shape = layout("-cp", compile_java(SHAPES), "Shape")
    assert [(method["name"], method["kind"]) for method in shape["methods"]] == [
        ("<clinit>", "direct"), ("<init>", "direct"), ("hidden", "direct"), ("added", "virtual"),
        ("size", "virtual"), ("name", "copied")]
    slots = {method["name"]: method["vtable_index"] for method in shape["methods"]}
    assert slots["hidden"] is None and shape["vtable"][slots["size"]] == "Shape.size()I"
    assert "Base.keep()V" in shape["vtable"]
    [table] = shape["interface_tables"]
    assert (table["interface"], {entry["name"]: entry["vtable_index"] for entry in table["methods"]}
            ) == ("Named", {"name()Ljava/lang/String;": slots["name"], "size()I": slots["size"]})
    fields = shape["fields"]
    assert [field["offset"] for field in fields] + [shape["instance_size"]] == [0] + [
        field["offset"] + field["size"] for field in fields]
    assert {field["name"]: field["size"] for field in fields if "type" in field} == {
        "wide": 8, "small": 1, "link": 4, "narrow": 4}


def test_text_marks_boundaries_and_padding():
    text = morula("layout", "java.lang.String").check().stdout
    assert "stride 32" in text and "(padding)" in text
    marked = re.findall(r"--- (cache line|page) boundary --- \*/\n +(0x\w+)", text)
    assert {kind for kind, _ in marked} == {"cache line", "page"}
    assert all(int(address, 16) % (4096 if kind == "page" else 64) == 0 for kind, address in marked)


@pytest.mark.parametrize("spelling,descriptor", [
    ("java.util.Map$Entry", "Ljava/util/Map$Entry;"), ("java/util/List", "Ljava/util/List;"),
    ("Ljava/lang/Object;", "Ljava/lang/Object;"), ("int[][]", "[[I"),
    ("[Ljava/lang/String;", "[Ljava/lang/String;")])
def test_spellings(spelling, descriptor):
    assert layout(spelling)["descriptor"] == descriptor


@pytest.mark.parametrize("typo,meant", [
    ("java.util.HashMpa", "java.util.HashMap"), ("ArrayList", "java.util.ArrayList"),
    ("java.util.Map.Entry", "java.util.Map$Entry"), ("Shap", "Shape")])
def test_a_miss_suggests_near_names(typo, meant):
    outcome = morula("layout", "-cp", compile_java(SHAPES), typo)
    assert outcome.status == 1 and outcome.stderr.splitlines()[1].strip() == meant


def test_a_name_cannot_steer_the_terminal(tmp_path):
    model = (compile_java(SHAPES) / "Base.class").read_bytes()
    (tmp_path / "Base.class").write_bytes(model.replace(b"keep", b"\x1b\n\xc2\x9b"))
    assert " \\u001b\\n\\u009b()V\n" in morula("layout", "-cp", tmp_path, "Base").check().stdout
    assert "Base.\x1b\n\x9b()V" in layout("-cp", tmp_path, "Base")["vtable"]


def test_a_missing_superclass_is_named(tmp_path):
    (tmp_path / "Shape.class").write_bytes((compile_java(SHAPES) / "Shape.class").read_bytes())
    outcome = morula("layout", "-cp", tmp_path, "Shape")
    assert outcome.status == 1 and re.search("NoClassDefFoundError: (Base|Named)", outcome.stderr)
