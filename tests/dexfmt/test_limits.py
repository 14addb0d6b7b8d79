"""Input past each limit of docs/limits.md is refused, under a cap on memory and processor time."""

import struct
import zipfile

import pytest

from support import MORULA, compile_java, morula, run, write_jar
from support.android import assemble
from support.class_files import ClassFile

CAPS = ["prlimit", f"--as={5 << 29}", "--cpu=20"]
HEAD = ".class public LA;\n.super Ljava/lang/Object;\n"


@pytest.fixture(scope="module", autouse=True)
def translated_jdk():
    morula("verify", assemble(HEAD)).check()


def refusal(path):
    outcome = run(*CAPS, MORULA, "verify", path)
    assert outcome.status == 1, outcome
    return outcome.stdout + outcome.stderr


def jar_of(folder, **classes):
    return write_jar(folder / "in.jar", {f"{name}.class": bytes(c) for name, c in classes.items()})


@pytest.mark.parametrize("entry, size, words", [
    ("classes.dex", 0xf0000000, "limit of 1 GiB"),
    ("A.class", 0xf0000000, "limit of 1 GiB"),
    ("META-INF/MANIFEST.MF", 17 << 20, "limit of 16 MiB"),
    ("classes.dex", 1 << 30, "compressed data is damaged"),
    ("classes.dex", 10, "compressed data is damaged")])
def test_sizes_that_a_zip_claims(entry, size, words, tmp_path):
    jar = write_jar(tmp_path / "in.jar", {entry: bytes(1 << 20)})
    data = bytearray(jar.read_bytes())
    struct.pack_into("<I", data, data.rindex(b"PK\1\2") + 24, size)
    jar.write_bytes(data)
    assert words in refusal(jar)


def test_entries_that_share_their_data(tmp_path):
    with zipfile.ZipFile(tmp_path / "in.jar", "w", zipfile.ZIP_DEFLATED) as jar:
        jar.writestr("C00.class", bytes(20 << 20))
    data = (tmp_path / "in.jar").read_bytes()
    start = data.rindex(b"PK\1\2")
    directory = b"".join(data[start:-22].replace(b"C00", b"C%02d" % i) for i in range(99))
    (tmp_path / "in.jar").write_bytes(data[:start] + directory + struct.pack(
        "<4s4H2IH", b"PK\5\6", 0, 0, 99, 99, len(directory), start, 0))
    assert "limit of 1 GiB" in refusal(tmp_path / "in.jar")


def test_nested_values_in_dex():
    def nested(depth):
        return assemble(f"{HEAD}.annotation runtime LN;\nv = {'{' * depth}{'}' * depth}\n"
                        ".end annotation")

    morula("verify", nested(200)).check()
    assert "nest deeper than the limit of 256" in refusal(nested(300))


def test_nested_values_in_a_class_file_cost_only_the_annotation(tmp_path):
    c = ClassFile("A")
    c.add_attribute("RuntimeVisibleAnnotations",
                    f"0001 {c.text('LN;')} 0001 {c.text('v')} {'5b0001' * 500000} 5b0000")
    run(*CAPS, MORULA, "verify", jar_of(tmp_path, A=c)).check()


def test_array_dimensions(tmp_path):
    assert "is not a descriptor" in refusal(assemble(f"{HEAD}.field f:{'[' * 256}I"))
    c = ClassFile("A").add_method("f", f"({'[' * 256}I)V", "b1")
    assert "ClassFormatError" in refusal(jar_of(tmp_path, A=c))


def test_deep_and_circular_hierarchies(tmp_path):
    chain = {f"C{i:05}": ClassFile(f"C{i:05}", f"C{i - 1:05}" if i else "java/lang/Object")
             for i in range(10050)}
    jar = jar_of(tmp_path, **chain)
    assert "more than 10000 superclasses" in refusal(jar)
    driver = compile_java({"Load.java": """class Load { public static void main(String[] names) {
        try { Class.forName(names[0]); } catch (Throwable t) { System.out.println(t instanceof Error); }
        } }"""})
    assert morula("run", "-cp", f"{driver}:{jar}", "Load", "C10049").check().stdout == "true\n"
    ring = jar_of(tmp_path, A=ClassFile("A", "B"), B=ClassFile("B", "A"))
    assert "ClassCircularityError" in refusal(ring)


def test_many_registers_in_many_blocks(tmp_path):
    branches = "".join(f"if-eqz v0, :a{i}\n:a{i}\n" for i in range(1500))
    assert "too complex" in refusal(assemble(
        f"{HEAD}.method static f()V\n.locals 65000\nconst/4 v0, 0\n{branches}return-void\n"
        ".end method"))
    c = ClassFile("A").add_main("03 c436fde7" + "03990003" * 15000 + "b1", locals_=65000)
    assert "too complex" in refusal(jar_of(tmp_path, A=c))


def test_subroutines_that_double_at_each_level(tmp_path):
    levels = "".join(f"3a{slot:02x} a80008 a80005 a9{slot:02x}" for slot in range(1, 60))
    c = ClassFile("A").add_main(f"a80004 b1 {levels} 4b a900", locals_=60)
    assert "VerifyError" in refusal(jar_of(tmp_path, A=c))
