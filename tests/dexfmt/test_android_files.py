"""DEX files and APKs that Android's tools made, on class paths and in dalvik.system's loaders."""

import random
import struct
import zipfile

import pytest

from support import compile_java, java, morula, run, write_jar
from support.android import EXAMPLES, as_container, assemble, with_checksum

TIERS = [["-Xint"], ["-Xjitthreshold:0", "-Xjitscope:app"]]
GREETER = """.class public LGreeter;
.super Ljava/lang/Object;
.method public constructor <init>()V
.locals 0
invoke-direct {p0}, Ljava/lang/Object;-><init>()V
return-void
.end method
.method public toString()Ljava/lang/String;
.locals 1
const-string v0, "hello"
return-object v0
.end method"""
MAIN = """.class public LMain;
.super Ljava/lang/Object;
.method public static main([Ljava/lang/String;)V
.locals 2
sget-object v0, Ljava/lang/System;->out:Ljava/io/PrintStream;
new-instance v1, LGreeter;
invoke-direct {v1}, LGreeter;-><init>()V
invoke-virtual {v0, v1}, Ljava/io/PrintStream;->println(Ljava/lang/Object;)V
return-void
.end method"""


def greeting(class_path):
    return morula("run", "-cp", class_path, "Main").check().stdout


@pytest.mark.parametrize("version", range(34, 43))
def test_versions(version, tmp_path):
    dex = assemble(GREETER, MAIN).read_bytes()
    path = tmp_path / "app.dex"
    path.write_bytes(as_container(dex) if version == 41 else b"dex\n%03d" % version + dex[7:])
    if 35 <= version <= 41:
        assert greeting(path) == "hello\n"
        assert "ok: 2 classes" in morula("verify", path).check().stdout
    else:
        outcome = morula("run", "-cp", path, "Main")
        assert outcome.status == 1 and f"unsupported DEX version {version:03}" in outcome.stderr


def test_a_constructor_without_its_flag_is_still_one(tmp_path):
    dex = assemble(GREETER, MAIN).read_bytes()
    assert dex.count(b"\x81\x80\x04") == 1
    (tmp_path / "app.dex").write_bytes(with_checksum(dex.replace(b"\x81\x80\x04", b"\x81\x80\x00")))
    assert greeting(tmp_path / "app.dex") == "hello\n"


def set_in_headers(apk, local_offset, value):
    """Sets a 16-bit field of each local header, and its twin in the central directory."""
    for signature, offset in [(b"PK\3\4", local_offset), (b"PK\1\2", local_offset + 2)]:
        first, *entries = apk.split(signature)
        at = offset - len(signature)
        apk = signature.join(
            [first, *(entry[:at] + struct.pack("<H", value) + entry[at + 2:] for entry in entries)])
    return apk


def with_signing_block(apk):
    directory, = struct.unpack_from("<I", apk, len(apk) - 6)
    size = struct.pack("<Q", 64)
    block = size + b"PK\1\2" * 10 + size + b"APK Sig Block 42"
    return apk[:directory] + block + apk[directory:-6] + struct.pack("<IH", directory + 72, 0)


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
@pytest.mark.parametrize("oddity", [
    pytest.param(lambda apk: apk, id="plain"),
    pytest.param(lambda apk: set_in_headers(apk, 6, 1), id="encrypted-bit"),
    pytest.param(lambda apk: set_in_headers(apk, 8, 0x6b2c), id="odd-method"),
    pytest.param(with_signing_block, id="signing-block")])
def test_multidex_apks_that_android_installs(oddity, method, tmp_path):
    path = tmp_path / "app.apk"
    with zipfile.ZipFile(path, "w", method) as apk:
        apk.writestr("META-INF/MANIFEST.MF", "Manifest-Version: 1.0\n")
        apk.writestr("META-INF/CERT.SF", "Signature-Version: 1.0\n")
        apk.write(assemble(MAIN), "classes.dex")
        apk.write(assemble(GREETER), "classes2.dex")
        apk.writestr("classes4.dex", "Android stops at the first gap.")
    path.write_bytes(oddity(path.read_bytes()))
    assert greeting(path) == "hello\n"


def test_the_first_element_of_a_mixed_class_path_wins(tmp_path):
    classes = compile_java({"Greeter.java": """
        public class Greeter { @Override public String toString() { return "from a jar"; } }"""})
    jar = write_jar(tmp_path / "a.jar", {"Greeter.class": (classes / "Greeter.class").read_bytes()})
    dex = assemble(GREETER, MAIN)
    assert greeting(f"{jar}:{dex}") == "from a jar\n"
    assert greeting(f"{dex}:{jar}") == "hello\n"


def test_the_loaders_of_dalvik_system(tmp_path):
    (tmp_path / "Loaders.java").write_text("""
import dalvik.system.*;
import java.nio.ByteBuffer;
import java.nio.file.*;

public class Loaders {
  static void use(ClassLoader loader) throws Exception {
    try {
      Class<?> type = Class.forName("Greeter", true, loader);
      System.out.println(type.getConstructor().newInstance() + " from "
          + type.getClassLoader().getClass().getSimpleName());
    } catch (ClassNotFoundException e) {
      System.out.println(e + java.util.Arrays.toString(e.getSuppressed()));
    }
  }

  public static void main(String[] files) throws Exception {
    ClassLoader parent = Loaders.class.getClassLoader();
    PathClassLoader path = new PathClassLoader("absent.apk:" + files[0], files[2], parent);
    use(path);
    System.out.println(Path.of(path.findLibrary("tool")).getFileName());
    ClassLoader jar = new DexClassLoader(files[1], "/ignored", null, null);
    use(jar);
    System.out.println(new String(jar.getResourceAsStream("note.txt").readAllBytes()));
    use(new DexClassLoader(files[1], null, null, path));
    use(new PathClassLoader("", parent));
    byte[] dex = Files.readAllBytes(Path.of(files[0]));
    ByteBuffer direct = ByteBuffer.allocateDirect(dex.length + 3).position(3).put(dex).position(3);
    ClassLoader memory = new InMemoryDexClassLoader(direct, parent);
    direct.put(new byte[100]);
    use(memory);
    ByteBuffer damaged = ByteBuffer.wrap(dex, 0, 50);
    use(new InMemoryDexClassLoader(new ByteBuffer[] {damaged, ByteBuffer.wrap(dex)}, null));
    use(new InMemoryDexClassLoader(damaged, parent));
  }
}""")
    morula("compile", tmp_path / "Loaders.java", "-o", tmp_path / "loaders.dex").check()
    dex = assemble(GREETER)
    jar = write_jar(tmp_path / "a b.jar", {"classes.dex": dex.read_bytes(), "note.txt": b"a note"})
    (tmp_path / "libtool.so").touch()
    outcome = morula("run", "-cp", tmp_path / "loaders.dex", "Loaders", dex, jar, tmp_path)
    assert outcome.check().stdout.splitlines() == [
        "hello from PathClassLoader", "libtool.so", "hello from DexClassLoader", "a note",
        "hello from PathClassLoader", "java.lang.ClassNotFoundException: Greeter[]",
        "hello from InMemoryDexClassLoader", "hello from InMemoryDexClassLoader",
        "java.lang.ClassNotFoundException: Greeter[java.io.IOException: in-memory.dex: truncated "
        "DEX file: 50 bytes hold no whole header]"]


@pytest.mark.parametrize("tier", [*TIERS, []], ids=["interpreted", "compiled", "default"])
def test_the_bzip2_classes_of_a_real_apk(tier, tmp_path):
    driver = compile_java({"Compress.java": """
import java.io.*;

public class Compress {
  public static void main(String[] files) throws Exception {
    try (OutputStream out = (OutputStream) Class
        .forName("org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream")
        .getConstructor(OutputStream.class, int.class)
        .newInstance(new BufferedOutputStream(new FileOutputStream(files[0])), 1)) {
      System.in.transferTo(out);
    }
  }
}"""})
    words = random.Random(1).choices(["alpha", "beta", "a" * 40, "\n", *map(str, range(99))], k=40000)
    text = " ".join(words)
    apk = EXAMPLES / "android/abcore/app-prod-debug.apk"
    packed = tmp_path / "text.bz2"
    morula("run", *tier, "-cp", f"{driver}:{apk}", "Compress", packed, stdin=text).check()
    assert run("bunzip2", "--stdout", packed).check().stdout == text


JAVA_TYPES = {"int": "I", "long": "J", "float": "F", "double": "D", "byte": "I", "char": "I",
              "short": "I"}
OPERATORS = {"add": "+", "sub": "-", "mul": "*", "div": "/", "rem": "%", "and": "&", "or": "|",
             "xor": "^", "shl": "<<", "shr": ">>", "ushr": ">>>"}
TESTS = {"eq": "==", "ne": "!=", "lt": "<", "ge": ">=", "gt": ">", "le": "<="}


def computations():
    """Each opcode that computes: its result, its operands a and b, its smali and its Java."""
    for kind in ("int", "long", "float", "double"):
        second = "p1" if kind in ("int", "float") else "p2"
        for name, sign in list(OPERATORS.items())[:11 if kind in ("int", "long") else 5]:
            operands = (kind, "int" if "sh" in name else kind)
            yield kind, operands, f"{name}-{kind} p0, p0, {second}", f"a {sign} b"
            yield kind, operands, f"{name}-{kind}/2addr p0, {second}", f"a {sign} b"
        yield kind, (kind, kind), f"neg-{kind} p0, p0", "-a"
        for target in JAVA_TYPES:
            if target != kind and (kind == "int" or target not in ("byte", "char", "short")):
                yield target, (kind, kind), f"{kind}-to-{target} p0, p0", f"({target}) a"
        if kind in ("int", "long"):
            yield kind, (kind, kind), f"not-{kind} p0, p0", "~a"
        if kind != "int":
            low, high = ("cmp", "cmp") if kind == "long" else ("cmpl", "cmpg")
            yield "int", (kind, kind), f"{low}-{kind} p0, p0, {second}", "a > b ? 1 : a == b ? 0 : -1"
            yield "int", (kind, kind), f"{high}-{kind} p0, p0, {second}", "a < b ? -1 : a == b ? 0 : 1"
    ints = ("int", "int")
    for form, literals in [("lit8", (-128, -1, 0, 33)), ("lit16", (-32768, -1, 0))]:
        for literal in literals:
            for name, sign in list(OPERATORS.items())[:11 if form == "lit8" else 8]:
                if name != "sub":
                    yield "int", ints, f"{name}-int/{form} p0, p0, {literal}", f"a {sign} id({literal})"
            rsub = "rsub-int/lit8" if form == "lit8" else "rsub-int"
            yield "int", ints, f"{rsub} p0, p0, {literal}", f"{literal} - a"
    for name, sign in TESTS.items():
        for test, other in [(f"if-{name} p0, p1", "b"), (f"if-{name}z p0", "0")]:
            yield "int", ints, f"{test}, :a\nconst/4 p0, 7\n:a", f"a {sign} {other} ? a : 7"


APPLY = """
import java.lang.reflect.*;
import java.util.*;

public class Apply {
  static final Map<Class<?>, List<Object>> EDGES = Map.of(
      int.class, List.of(0, 1, -1, 33, 0xffff, Integer.MIN_VALUE, Integer.MAX_VALUE),
      long.class, List.of(0L, 1L, -1L, 0x1234567890L, Long.MIN_VALUE, Long.MAX_VALUE),
      float.class, List.of(0f, -0f, 2.5f, -3e30f, Float.NaN, 1 / 0f),
      double.class, List.of(0d, -0d, 2.5, -3e300, Double.NaN, 1 / 0d));

  public static void main(String[] arguments) throws Exception {
    Method[] methods = Class.forName("Operations").getDeclaredMethods();
    Arrays.sort(methods, Comparator.comparing(Method::getName));
    for (Method method : methods) {
      if (method.getParameterCount() != 2) continue;
      StringBuilder line = new StringBuilder(method.getName());
      for (Object a : EDGES.get(method.getParameterTypes()[0])) {
        for (Object b : EDGES.get(method.getParameterTypes()[1])) {
          try {
            line.append(' ').append(method.invoke(null, a, b));
          } catch (InvocationTargetException e) {
            line.append(e.getCause().getClass());
          }
        }
      }
      System.out.println(line);
    }
  }
}"""


@pytest.mark.parametrize("tier", TIERS, ids=["interpreted", "compiled"])
def test_every_computing_opcode_agrees_with_java_on_edge_values(tier):
    smali = [".class public LOperations;\n.super Ljava/lang/Object;"]
    source = ["public class Operations { static int id(int a) { return a; }"]
    for number, (result, (a, b), code, expression) in enumerate(computations()):
        name = f"{code.split()[0].replace('-', '_').replace('/', '_')}_{number}"
        letter = JAVA_TYPES[result]
        smali.append(f".method public static {name}({JAVA_TYPES[a]}{JAVA_TYPES[b]}){letter}\n"
                     f".locals 0\n{code}\nreturn{'-wide' * (letter in 'JD')} p0\n.end method")
        declared = "int" if letter == "I" else result
        source.append(f"public static {declared} {name}({a} a, {b} b) {{ return {expression}; }}")
    classes = compile_java({"Apply.java": APPLY, "Operations.java": "\n".join([*source, "}"])})
    direct = "-Dsun.reflect.inflationThreshold=1000"
    expected = java(direct, "-cp", classes, "Apply").check().stdout
    actual = morula("run", *tier, direct, "-cp", f"{assemble(chr(10).join(smali))}:{classes}", "Apply")
    assert actual.check().stdout.splitlines() == expected.splitlines()
