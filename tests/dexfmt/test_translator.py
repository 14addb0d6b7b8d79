"""The translator: Java beside its exact DEX, what is hard to say in DEX, and Android's judges."""

import re
import textwrap
import zipfile

import pytest

from support import JAVA_HOME, compile_java, java, morula, read_tree, run, write_jar
from support.class_files import ClassFile

BAKSMALI = ["-cp", "/usr/share/java/baksmali.jar", "org.jf.baksmali.Main"]

# By method name: its Java and its DEX.
EXAMPLES = {
    "add": ("static int add(int b, int c) { int a = b + c; return a; }", """
        0000: add-int v0, v1, v2
        0002: return v0
        """),
    "literals": ("static int literals(int a) { return (5 - a) * 1000 + (a >> 3); }", """
        0000: rsub-int/lit8 v0, v2, 5
        0002: mul-int/lit16 v0, v0, 1000
        0004: shr-int/lit8 v1, v2, 3
        0006: add-int/2addr v0, v1
        0007: return v0
        """),
    "sum": ("static long sum(int[] xs) {"
        " long s = 0; for (int i = 0; i < xs.length; i++) s += xs[i]; return s; }", """
        0000: const-wide/16 v3, 0
        0002: const/4 v5, 0
        0003: array-length v0, v6
        0004: if-ge v5, v0, 000d
        0006: aget v1, v6, v5
        0008: int-to-long v1, v1
        0009: add-long/2addr v3, v1
        000a: add-int/lit8 v5, v5, 1
        000c: goto 0003
        000d: return-wide v3
        """),
    "next": ("int next() { return count++; }", """
        0000: iget v0, v2, LT;->count:I
        0002: add-int/lit8 v1, v0, 1
        0004: iput v1, v2, LT;->count:I
        0006: return v0
        """),
    "flags": ("static void flags(boolean[] z, byte[] b) { z[0] = b[0] != 0; }", """
        0000: const/4 v3, 0
        0001: aget-byte v2, v5, v3
        0003: move-object v0, v4
        0004: const/4 v1, 0
        0005: if-eqz v2, 0009
        0007: const/4 v2, 1
        0008: goto 000a
        0009: const/4 v2, 0
        000a: aput-boolean v2, v0, v1
        000c: return-void
        """),
    "make": ("static Object make(String s) { return new StringBuilder(s).reverse(); }", """
        0000: new-instance v0, Ljava/lang/StringBuilder;
        0002: invoke-direct {v0, v1}, Ljava/lang/StringBuilder;-><init>(Ljava/lang/String;)V
        0005: invoke-virtual {v0}, Ljava/lang/StringBuilder;->reverse()Ljava/lang/StringBuilder;
        0008: move-result-object v0
        0009: return-object v0
        """),
    "guarded": ("static int guarded(int a) {"
        " try { return 1 / a; } catch (ArithmeticException e) { return 0; } }", """
        0000: const/4 v0, 1
        0001: div-int/2addr v0, v2
        0002: return v0
        0003: move-exception v1
        0004: const/4 v0, 0
        0005: return v0
        .catch Ljava/lang/ArithmeticException; {0001 .. 0002} 0003
        """),
    "locked": ("synchronized int locked() { return count; }", """
        0000: monitor-enter v1
        0001: iget v0, v1, LT;->count:I
        0003: monitor-exit v1
        0004: return v0
        0005: move-exception v0
        0006: monitor-exit v1
        0007: throw v0
        .catchall {0001 .. 0003} 0005
        """),
    "choose": ("static int choose(int a) {"
        " switch (a) { case 1: return 4; case 900: return 5; default: return 6; } }", """
        0000: sparse-switch v1, {1 -> 0004, 900 -> 0006}
        0003: goto 0008
        0004: const/4 v0, 4
        0005: return v0
        0006: const/4 v0, 5
        0007: return v0
        0008: const/4 v0, 6
        0009: return v0
        000a: .table of 10 code units
        """),
    "grid": ("static int[][] grid() { return new int[2][3]; }", """
        0000: const/4 v0, 2
        0001: const/4 v1, 3
        0002: new-array v2, v0, [[I
        0004: const/4 v3, 0
        0005: if-ge v3, v0, 000e
        0007: new-array v4, v1, [I
        0009: aput-object v4, v2, v3
        000b: add-int/lit8 v3, v3, 1
        000d: goto 0005
        000e: move-object v0, v2
        000f: return-object v0
        """),
}


@pytest.fixture(scope="module")
def listings():
    methods = "\n".join(source for source, _ in EXAMPLES.values())
    classes = compile_java({"T.java": f"class T {{ int count; {methods} }}"})
    text = morula("dump", classes, "--class", "T").check().stdout
    return {re.search(r"(\S+)\(", method)[1]:
            [line.strip() for line in method.splitlines() if re.match(r"  (0|\.catch)", line)]
            for method in text.split("\n.method")[1:]}


@pytest.mark.parametrize("name", EXAMPLES)
def test_exact_code(name, listings):
    assert listings[name] == textwrap.dedent(EXAMPLES[name][1]).strip().splitlines()


def check_against_java(classes, folder, main="Main"):
    """Compiles a jar or folder, has the DEX judged, runs it, and returns its listing."""
    output = folder / "out.jar"
    morula("compile", classes, "-o", output).check()
    morula("verify", output).check()
    run("dexdump", "-c", output).check()
    expected = java("-cp", classes, main).check().stdout
    assert expected and morula("run", "-cp", output, main).check().stdout == expected
    return morula("dump", output).check().stdout


def test_subroutines_that_nest_and_serve_a_handler(tmp_path):
    c = ClassFile("Main")
    c.add_main("03 3c"                   # 0: n = 0
               "a8 0014  a8 0011"        # 2: jsr 22, twice
               "01 bf"                   # 8: throw null
               "57 a8 000b"              # 10: the handler: jsr 22
               "1b a7 0016 00000000"     # 14: go on at 37 with n
               "4d 84 01 01"             # 22: the outer subroutine: n += 1
               "a8 0005 a9 02"           # 26: jsr 31, ret
               "4e 84 01 0a a9 03"       # 31: the inner one: n += 10
               f"{c.print_top('I')} b1",
               handlers=[(2, 10, 10, "")])
    jar = write_jar(tmp_path / "in.jar", {"Main.class": bytes(c)})
    assert check_against_java(jar, tmp_path).count(", 10\n") == 3


def test_more_than_256_registers(tmp_path):
    kinds = [("int", "n + {}"), ("long", "n * {}L"), ("String", '"s" + {}'), ("double", "n / {}.0")]
    declarations = "".join(f"{kinds[i % 4][0]} v{i} = {kinds[i % 4][1].format(i + 1)};\n"
                           for i in range(400))
    uses = "".join(f"if (v{i} > v{i - 4}) field += v{i + 1} ^ array[v{i} & 1]; array[1] = -v{i};"
                   f"text = mix(v{i}, v{i + 1}, v{i + 2}, v{i + 3}, text);\n"
                   for i in range(4, 400, 4))
    classes = compile_java({"Main.java": f"""class Main {{
        long field;
        static int mix(int a, long b, String c, double d, int e) {{
          return java.util.Objects.hash(a, b, c, d, e);
        }}
        String run(int n, int[] array, int text) {{ {declarations} {uses} return field + " " + text; }}
        public static void main(String[] a) {{ System.out.println(new Main().run(3, new int[2], 0)); }}
        }}"""})
    assert re.search(r"\.registers 6\d\d,", check_against_java(classes, tmp_path))


def many_classes(count, fill):
    """Main calls C0.f, C1.f and so on."""
    main = ClassFile("Main")
    main.add_main("".join(f"b8{main.member(f'C{i}', 'f', '()V')}" for i in range(count)) + "b1")
    return {"Main.class": bytes(main),
            **{f"C{i}.class": bytes(fill(ClassFile(f"C{i}"), i)) for i in range(count)}}


def test_jumbo_strings(tmp_path):
    def fill(c, number):
        for method in range(3):
            loads = "".join(f"13{c.string(f'{number} {method} {i}')}4b" for i in range(8000))
            c.add_method("fgh"[method], "()V", f"{loads} 2a {c.print_top('Ljava/lang/String;')} b1")
        return c

    jar = write_jar(tmp_path / "in.jar", many_classes(4, fill))
    assert 'const-string/jumbo v1, "3 0 7999"' in check_against_java(jar, tmp_path)


def test_multidex_keeps_the_resources(tmp_path):
    def fill(c, number):
        for i in range(17000):
            c.add_method(f"m{i}", "()V", "b1")
        return c.add_method("f", "()V", f"10{number:02x} {c.print_top('I')} b1")

    jar = write_jar(tmp_path / "in.jar", {**many_classes(4, fill), "a/note.txt": b"kept"})
    check_against_java(jar, tmp_path)
    with zipfile.ZipFile(tmp_path / "out.jar") as output:
        assert output.namelist() == ["classes.dex", "classes2.dex", "a/note.txt"]
    refused = morula("compile", jar, "-o", tmp_path / "one.dex")
    assert refused.status == 1 and "need 2 DEX files" in refused.stderr


def test_far_branches(tmp_path):
    steps = "".join(f"a[{i % 7}] += a[{i % 5}] * {100000 + i}L;" for i in range(3600))
    classes = compile_java({"Main.java": f"""class Main {{ public static void main(String[] s) {{
        long[] a = {{1, 2, 3, 4, 5, 6, 7}};
        for (int i = 0; i < 3; i++) {{ {steps} }}
        System.out.println(a[6]);
        }} }}"""})
    assert "goto/32" in check_against_java(classes, tmp_path)


def test_attributes_survive(tmp_path):
    classes = compile_java({"Outer.java": """
        sealed interface Outer<T> permits Outer.Point {
          @Deprecated(since = "9") record Point(int x) implements Outer<String> {
            int read() throws java.io.IOException {
              return x;
            }
          }
        }"""})
    first, second = tmp_path / "first.dex", tmp_path / "second.dex"
    morula("compile", classes, "-o", first).check()
    java(*BAKSMALI, "disassemble", "-o", tmp_path / "smali", first).check()
    text = b"".join(read_tree(tmp_path / "smali").values()).decode()
    for kept in ["NestHost", "NestMembers", "PermittedSubclasses", "Record", "Signature", "Throws",
                 "InnerClass", "MemberClasses"]:
        assert f".annotation system Ldalvik/annotation/{kept};" in text
    assert 'since = "9"' in text and ".line 5" in text and '.source "Outer.java"' in text
    morula("compile", classes, "-o", second).check()
    assert first.read_bytes() == second.read_bytes()


def test_android_tools_and_the_verifier_accept_java_base(tmp_path):
    jar = tmp_path / "base.jar"
    morula("compile", "--module", "java.base", "-o", jar).check()
    assert run("dexdump", "-d", "-o", "/dev/null", jar).check().stderr == ""
    morula("verify", jar).check()
    with zipfile.ZipFile(jar) as archive:
        for name in archive.namelist():
            outcome = java(*BAKSMALI, "disassemble", "--jobs", "1", "-o", tmp_path / "smali",
                           f"{jar}/{name}")
            assert outcome.check().stderr == ""
    assert sum(1 for _ in (tmp_path / "smali").rglob("*.smali")) > 6000


def test_every_class_of_the_jdk_translates(tmp_path):
    jar = tmp_path / "jdk.jar"
    morula("compile", "--module", "ALL-SYSTEM", "-o", jar).check()
    listed = run(JAVA_HOME / "bin/jimage", "list", JAVA_HOME / "lib/modules").check().stdout.split()
    count = sum(name.endswith(".class") and name != "module-info.class" for name in listed)
    assert f": ok: {count} classes" in morula("verify", "--quiet", jar).check().stdout


def test_names_that_dex_forbids_never_reach_the_output(tmp_path):
    """The fuzzer found the first. A file with any of them would lose all its classes."""
    enum, method, field = ClassFile("Enum"), ClassFile("Method"), ClassFile("Field")
    enum.add_attribute("RuntimeVisibleAnnotations", f"0001 {enum.text('LN;')} 0001 {enum.text('v')}"
                       f" 65 {enum.text('LE;')} {enum.text('RUNT;ME')}")
    morula("compile", write_jar(tmp_path / "a.jar", {"Enum.class": bytes(enum)}), "-o",
           tmp_path / "a.dex").check()
    morula("verify", tmp_path / "a.dex").check()
    method.add_attribute("EnclosingMethod", method.type("A") + method.name_and_type("a;b", "()V"))
    field.add_main(f"b2{field.member('[I', 'length', 'I')} 57 b1")
    for c, words in [(method, "Illegal method name"), (field, "Field of an array type")]:
        (tmp_path / "A.class").write_bytes(bytes(c))
        refused = morula("compile", tmp_path / "A.class", "-o", tmp_path / "a.dex")
        assert refused.status == 1 and words in refused.stderr
