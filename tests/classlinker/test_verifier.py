"""Each way in which code is refused, by `morula verify` and when it is about to run."""

import re
import zipfile

import pytest

from support import compile_java, java, morula, write_jar
from support.android import EXAMPLES, assemble
from support.class_files import PUBLIC, ClassFile

OBJECT, STRING = "Ljava/lang/Object;", "Ljava/lang/String;"
NEW = f"new-instance v0, {OBJECT}"
SUPER = f"invoke-direct {{p0}}, {OBJECT}-><init>()V"
LENGTH = f"invoke-virtual {{v0}}, {STRING}->length()I"
ABS = "Ljava/lang/Math;->abs(J)J"
TRY = ":a | const-string v0, \"\" | :b | return-void | :c | return-void"

# By class: the method, its code, the offset of the fault, and the words for it.
REJECTED = {
    "Undefined": ("f()I", "return v0", 0, "expected int in v0, found an undefined value"),
    "UndefinedOnOnePath": ("f(I)I", "if-eqz p0, :a | const/4 v0, 1 | :a | move v1, v0 | return v1",
                           3, "expected int or float in v0, found an undefined value"),
    "Conflict": ("f(IF)I", "move v0, p0 | if-eqz p0, :a | move v0, p1 | :a | return v0", 4,
                 "expected int in v0, found a value whose type depends on the path"),
    "ConflictAroundLoop": ("f(IF)V", ":a | neg-int v0, p0 | move p0, p1 | goto :a", 0,
                           "expected int in v4, found a value whose type depends on the path"),
    "FloatAsInt": ("f(F)V", "add-int v0, p0, p0", 0, "expected int in v4, found float"),
    "IntAsReference": ("f()V", f"const/4 v0, 1 | {LENGTH}", 1,
                       "expected java.lang.String in v0, found a 32-bit constant"),
    "ReferenceAsInt": (f"f({STRING})V", "move v0, p0", 0,
                       "expected int or float in v4, found java.lang.String"),
    "MixedComparison": (f"f(I{STRING})V", "if-eq p0, p1, :a | :a | return-void", 0,
                        "expected int in v5, found java.lang.String"),
    "DoubleAsLong": ("f(D)V", "neg-long v0, p0", 0, "expected long in v4, found double"),
    "BrokenPair": ("f(J)J", "const/4 p1, 0 | return-wide p0", 1,
                   "expected the high half of a pair in v5, found the constant zero"),
    "HalfOfPair": ("f(J)I", "return p1", 0, "expected int in v5, found the high half of a pair"),
    "PairBeyondFrame": ("f()V", "const-wide/16 v3, 0", 0, "expected a register below v4, found v4"),
    "SplitArgument": ("f(J)V", f"invoke-static {{p0, v0}}, {ABS}", 0,
                      "expected the pair v4, v5, found v4, v0"),
    "TooFewArguments": ("f(J)V", f"invoke-static {{p0}}, {ABS}", 0,
                        "expected 2 argument registers, found 1"),
    "WrongArgument": (f"f({OBJECT})V",
                      f"invoke-static {{p0}}, Ljava/lang/Long;->decode({STRING})Ljava/lang/Long;"
                      " | return-void", 0, "expected java.lang.String, found java.lang.Object"),
    "WrongOnOnePath": ("f(ILjava/lang/Long;)V", "const-string v0, \"\" | if-eqz p0, :a | "
                       f"move-object v0, p1 | :a | {LENGTH} | return-void", 5,
                       "expected java.lang.String, found java.lang.Long"),
    "WrongSideOfTest": (f"f({OBJECT})V", f"move-object v0, p0 | instance-of v1, v0, {STRING} | "
                        f"if-nez v1, :a | {LENGTH} | :a | return-void", 5,
                        "expected java.lang.String, found java.lang.Object"),
    "WrongReturn": ("f()I", "return-void", 0, "expected a return of int, found one of nothing"),
    "WrongReturnClass": (f"f([{OBJECT})[{STRING}", "return-object p0", 0,
                         "expected java.lang.String, found java.lang.Object"),
    "ArrayAsClass": (f"f([I){STRING}", "return-object p0", 0,
                     "expected java.lang.String in v4, found int[]"),
    "ThrowsString": (f"f({STRING})V", "throw p0", 0,
                     "expected java.lang.Throwable, found java.lang.String"),
    "CatchesString": ("f()V", f"{TRY} | .catch {STRING} {{:a .. :b}} :c", 3,
                      "expected java.lang.Throwable, found java.lang.String"),
    "CatchesArray": ("f()V", f"{TRY} | .catch [I {{:a .. :b}} :c", 3,
                     "expected a handler of java.lang.Throwable, found one of int[]"),
    "SetAfterThrow": ("f(I)I", ":a | div-int v0, p0, p0 | :b | return v0 | .catchall {:a .. :b} :b",
                      2, "expected int in v0, found an undefined value"),
    "StrayException": ("f()V", "move-exception v0", 0,
                       "expected a reference as a caught exception, found none"),
    "StrayResult": ("f(J)V", f"invoke-static {{p0, p1}}, {ABS} | nop | move-result-wide v0", 4,
                    "expected long or double as the result of the instruction before, found none"),
    "NarrowResult": ("f(J)V", f"invoke-static {{p0, p1}}, {ABS} | move-result v0", 3,
                     "expected int or float as the result of the instruction before, found long"),
    "FallsOffEnd": ("f()V", "nop", 0, "expected another instruction, found the end of the code"),
    "FallsIntoTable": ("f([I)V", "fill-array-data p0, :a | :a | .array-data 4 | .end array-data",
                       4, "expected an instruction, found a table"),
    "JumpsIntoTable": ("f()V", "goto :a | nop | :a | .array-data 4 | .end array-data", 0,
                       "expected an instruction at the branch target 0x2, found none"),
    "JumpsBeyondEnd": ("f()V", "goto :a | :a", 0,
                       "expected an instruction at the branch target 0x1, found none"),
    "NoArray": (f"f({OBJECT})V", "array-length v0, p0", 0,
                "expected an array in v4, found java.lang.Object"),
    "WrongElement": ("f([BI)V", "aget-wide v0, p0, p1", 0,
                     "expected long[] or double[] in v4, found byte[]"),
    "FloatIntoInts": ("f([IIF)V", "aput p2, p0, p1", 0, "expected int in v6, found float"),
    "WrongFill": ("f([J)V", "fill-array-data p0, :a | return-void | :a | .array-data 1 | "
                  ".end array-data", 0, "expected byte[] or boolean[] in v4, found long[]"),
    "FilledWithLongs": ("f()V", "filled-new-array {}, [J", 0,
                        "expected an array of int or of references, found long[]"),
    "NewArrayOfClass": ("f(I)V", f"new-array v0, p0, {STRING}", 0,
                        "expected an array type, found java.lang.String"),
    "NewInstanceOfArray": ("f()V", "new-instance v0, [I", 0, "expected a class, found int[]"),
    "CastToInt": (f"f({OBJECT})V", "check-cast p0, I", 0, "expected a reference type, found int"),
    "WrongFieldOpcode": ("f()V", "sget v0, Ljava/lang/Long;->MAX_VALUE:J", 0,
                         "expected a field of type int or float, found long"),
    "WrongFieldOwner": (f"f({STRING})V", "iget v0, p0, Lowner/Base;->open:I | return-void", 0,
                        "expected owner.Base, found java.lang.String"),
    "UsedUninitialized": ("f()V", f"{NEW} | invoke-virtual {{v0}}, {OBJECT}->hashCode()I", 2,
                          "expected java.lang.Object in v0, found an uninitialized object"),
    "CastUninitialized": ("f()V", f"{NEW} | check-cast v0, {OBJECT}", 2,
                          "expected an initialized object in v0, found an uninitialized object"),
    "ConstructedTwice": (f"f({OBJECT})V", SUPER, 0,
                         "expected an uninitialized object in v4, found java.lang.Object"),
    "WrongConstructor": ("f()V", f"{NEW} | invoke-direct {{v0}}, {STRING}-><init>()V | return-void",
                         2, "expected a constructor of java.lang.Object, found one of "
                         "java.lang.String"),
    "SkipsTheJdk": ("f()V", f"new-instance v0, {STRING} | invoke-direct {{v0}}, {OBJECT}-><init>()V"
                    " | return-void", 2,
                    "expected a constructor of java.lang.String, found one of java.lang.Object"),
    "NoSuper": ("<init>(I)V", "if-eqz p1, :a | invoke-direct {p0}, Lowner/Base;-><init>()V | :a | "
                "return-void", 5, "expected a call of super() or this() before the return, found "
                "uninitialized this"),
    "InheritedFieldTooEarly": ("<init>(I)V", "iput p1, p0, Lowner/Base;->open:I", 0,
                               "expected owner.Base in v4, found uninitialized this"),
    "CallsInitializer": ("f()V", f"invoke-static {{}}, {STRING}-><clinit>()V", 0,
                         "expected an ordinary method, found <clinit>"),
    "SuperOfStranger": ("f(LSuperOfStranger;)V",
                        f"invoke-super {{p0}}, {STRING}->length()I | return-void", 0,
                        "expected java.lang.String, found SuperOfStranger"),
    "NotPolymorphic": (f"f({STRING})V", f"invoke-polymorphic {{p0}}, {STRING}->length()I, ()V", 0,
                       "expected a method of MethodHandle or VarHandle, found one of "
                       "java.lang.String"),
    "ProtectedField": ("f(Lowner/Base;)V", "iget v0, p0, Lowner/Base;->guarded:I | return-void", 0,
                       "expected ProtectedField as the receiver of a protected member, found "
                       "owner.Base"),
    "ProtectedMethod": (f"f({STRING})V",
                        f"invoke-virtual {{p0}}, {OBJECT}->clone(){OBJECT} | return-void", 0,
                        "expected ProtectedMethod as the receiver of a protected member, found "
                        "java.lang.String"),
    "Laundering": (f"f({STRING}LMissing;)Ljava/lang/Long;",
                   "sput-object p0, LLaundering;->field:LMissing; | return-object p1", 2,
                   "expected java.lang.Long, found Missing"),
}
BASE = f""".class public Lowner/Base;
.super {OBJECT}
.field public open:I
.field protected guarded:I
.field private static secret:I
"""
INITIALIZE = """
public class Initialize {
  public static void main(String[] names) throws Exception {
    for (String name : names) {
      try {
        Class.forName(name);
        System.out.println(name + " is fine");
      } catch (LinkageError e) {
        System.out.println(e.toString().lines().findFirst().get());
      }
    }
  }
}"""


def smali_class(name, method, code, superclass="Lowner/Base;"):
    flags = "constructor" if method.startswith("<") else "static"
    return "\n".join([f".class public L{name};", f".super {superclass}",
                      f".method public {flags} {method}", ".locals 4", *code.split(" | "),
                      ".end method"])


def initialize(runner, classes, names):
    driver = compile_java({"Initialize.java": INITIALIZE})
    return runner("-cp", f"{driver}:{classes}", "Initialize", *names).check().stdout.splitlines()


def morula_run(*arguments, **options):
    return morula("run", *arguments, **options)


def test_each_rejection_names_class_method_offset_and_types():
    dex = assemble(BASE, *(smali_class(name, *case[:2]) for name, case in REJECTED.items()))
    expected = [f"java.lang.VerifyError: {name}.{method} at offset {offset:#06x}: {words}"
                for name, (method, _, offset, words) in REJECTED.items()]
    report = morula("verify", "--quiet", dex)
    assert report.status == 1
    assert sorted(report.stdout.splitlines()[:-1]) == sorted(expected)
    # The second run takes the verdicts from the cache.
    for _ in range(2):
        assert initialize(morula_run, dex, REJECTED) == expected


def test_no_compiler_reads_the_code_of_a_refused_class():
    """Each refused class is loaded, and a caller that could inline its method is compiled."""
    names = [name for name, case in REJECTED.items() if case[0] == "f()V"]
    calls = [f":a{n} | const-class v0, L{n}; | invoke-static {{}}, L{n};->f()V | :b{n} | throw v1 | "
             f":c{n} | .catch Ljava/lang/VerifyError; {{:a{n} .. :b{n}}} :c{n}" for n in names]
    caller = smali_class("Caller", f"main([{STRING})V", " | ".join([
        "const/4 v1, 0 | const/16 v2, 100 | :loop", *calls,
        "add-int/lit8 v2, v2, -1 | if-nez v2, :loop | return-void"]))
    dex = assemble(BASE, caller, *(smali_class(name, *REJECTED[name][:2]) for name in names))
    morula("aot", "-cp", dex, "--filter", "speed").check()
    for options in ([], ["-Xjitthreshold:0"], ["-Xjitthreshold:20"]):
        morula("run", *options, "-Xjitscope:app", "-cp", dex, "Caller").check()


def test_faults_of_linking_are_listed_and_missing_names_are_only_unresolved():
    dex = assemble(
        BASE,
        smali_class("Peeks", "f()V", "sget v0, Lowner/Base;->secret:I | return-void"),
        smali_class("Misreads", "f()V", "sget v0, Lowner/Base;->open:I | return-void"),
        smali_class("Gone", "f()V", "invoke-static {}, Lowner/Base;->gone()V | return-void"),
        smali_class("Final", "f()V", "return-void", STRING),
        smali_class("Screen", "f()V", "return-void", "Landroid/app/Activity;"),
        f".class LValue;\n.super {OBJECT}\n.field static f:Ljava/lang/Long; = \"text\"")
    report = morula("verify", dex)
    assert report.status == 1
    assert sorted(re.sub(r" \(.*", "", line) for line in report.stdout.splitlines()) == [
        f"{dex}: 4 faults: 7 classes, 2 unresolved names",
        "java.lang.IllegalAccessError: Peeks.f()V at offset 0x0000: class Peeks tried to access "
        "private field owner.Base.secret",
        "java.lang.IncompatibleClassChangeError: Misreads.f()V at offset 0x0000: Expected static "
        "field owner.Base.open",
        "java.lang.IncompatibleClassChangeError: class Final cannot inherit from final class "
        "java.lang.String",
        "java.lang.VerifyError: Value, in the initial value of a field: expected java.lang.Long, "
        "found java.lang.String",
        "unresolved: class android.app.Activity",
        "unresolved: method void owner.Base.gone()"]


@pytest.mark.parametrize("tier", [["-Xint"], ["-Xjitthreshold:0", "-Xjitscope:app"], []])
def test_a_field_that_a_class_does_not_inherit_fails_only_where_it_is_reached(tier):
    def user(name, superclass):
        return smali_class(name, f"main([{STRING})V", " | ".join([
            f"new-instance v0, L{name}; | invoke-direct {{v0}}, {OBJECT}-><init>()V",
            "array-length v1, p0 | if-eqz v1, :a | iput v1, v0, Lowner/Base;->open:I",
            ":a | return-void"]), superclass)

    library = assemble(BASE, ".class public LMiddle;\n.super Lowner/Base;")
    dex = assemble(user("Stranger", OBJECT), user("Heir", "LMiddle;"))
    assert morula("verify", "-cp", library, dex).check().stdout.splitlines()[:-1] == [
        "unresolved: field owner.Base.open, which Stranger does not inherit"]
    launch = ["run", *tier, "-cp", f"{dex}:{library}"]
    if not tier:
        morula("aot", *launch[1:], "--filter", "speed").check()
    morula(*launch, "Heir", "store").check()
    morula(*launch, "Stranger").check()
    assert ("java.lang.NoSuchFieldError: owner.Base.open, which Stranger does not inherit"
            in morula(*launch, "Stranger", "store").stderr)


def test_a_cached_verdict_is_judged_again_when_another_class_changes(tmp_path):
    user = assemble(smali_class("User", "f(LPart;)Ljava/lang/Number;", "return-object p0", OBJECT))
    for superclass, verdict in [("java/lang/Number", "User is fine"),
                                ("java/lang/Object", "expected java.lang.Number, found Part")]:
        (tmp_path / "Part.class").write_bytes(bytes(ClassFile("Part", superclass)))
        assert initialize(morula_run, f"{user}:{tmp_path}", ["User"])[0].endswith(verdict)


def ill_typed_class_files():
    """By name, the code of a method that takes an int, a String and a long, and returns a String."""
    def new(c, name="java/lang/Object"):
        return f"bb{c.type(name)}"

    def construct(c, name):
        return f"b7{c.member(name, '<init>', '()V')}"

    bodies = {
        "Sound": lambda c: "2b b0",
        "Underflow": lambda c: "57 2b b0",
        "Overflow": lambda c: "03" * 9 + "2b b0",
        "IntAsReference": lambda c: "2a b0",
        "ZeroAsNull": lambda c: "03 b0",
        "NullAsZero": lambda c: "01 74 57 2b b0",
        "IntAsFloat": lambda c: "04 76 57 2b b0",
        "SplitLong": lambda c: "20 57 57 2b b0",
        "HalfOfLong": lambda c: "1d 57 2b b0",
        "UnevenStack": lambda c: "1a 990004 03 2b b0",
        "IntoInstruction": lambda c: "a70004 1100b0",
        "OffTheEnd": lambda c: "00",
        "WrongClass": lambda c: f"{new(c)} 59 {construct(c, 'java/lang/Object')} b0",
        "Uninitialized": lambda c: f"{new(c, 'java/lang/String')} b0",
        "SkippedConstructor":
            lambda c: f"{new(c, 'java/lang/String')} 59 {construct(c, 'java/lang/Object')} b0",
        "WrongArray": lambda c: "04 bc06 03 2e 57 2b b0",
        "ThrowsString": lambda c: "2b bf",
        "ReturnsToInt": lambda c: "a900",
        "RecursiveSubroutine": lambda c: "a80003 4b a8ffff",
    }
    for name, body in bodies.items():
        c = ClassFile(name)
        yield name, bytes(c.add_method("f", f"(I{STRING}J){STRING}", body(c)))
    yield "NoSuper", bytes(ClassFile("NoSuper").add_method("<init>", "()V", "b1", PUBLIC))


@pytest.mark.parametrize("form", ["jar", "folder"])
def test_ill_typed_class_files_are_refused_as_java_refuses_them(form, tmp_path):
    classes = dict(ill_typed_class_files())
    for name, data in classes.items():
        (tmp_path / f"{name}.class").write_bytes(data)
    path = tmp_path if form == "folder" else write_jar(
        tmp_path / "all.jar", {f"{name}.class": data for name, data in classes.items()})
    expected = ["Sound is fine"] + ["java.lang.VerifyError"] * (len(classes) - 1)
    # The second run takes the verdicts from the cache.
    for runner in (java, morula_run, morula_run):
        assert [line.split(":")[0] for line in initialize(runner, path, classes)] == expected
    report = morula("verify", path)
    assert report.status == 1 and f"{len(classes) - 1} faults" in report.stdout


def test_the_examples_of_androguard_are_accepted():
    apks = [apk for apk in EXAMPLES.rglob("*.apk")
            if not apk.name.endswith(("invalid-zip.apk", "truncated-cd.apk"))]
    files = [*EXAMPLES.rglob("*.dex"), *apks]
    report = morula("verify", "--quiet", *files)
    assert len(files) > 350 and not report.stderr
    assert [line for line in report.check().stdout.splitlines() if ": ok: " not in line] == []


def test_what_javac_and_other_compilers_wrote_is_accepted():
    jars = [f"/usr/share/java/{name}.jar" for name in ("smali", "baksmali", "dexlib2", "guava")]
    morula("verify", "--quiet", "-cp", ":".join(jars), *jars).check()


def test_a_file_that_cannot_be_read_is_named_with_the_cause(tmp_path):
    dex = (EXAMPLES / "tests/Test.dex").read_bytes()
    (tmp_path / "short.dex").write_bytes(dex[:200])
    (tmp_path / "flipped.dex").write_bytes(dex[:-1] + b"\xff")
    (tmp_path / "text.jar").write_text("no zip")
    with zipfile.ZipFile(tmp_path / "inner.apk", "w") as apk:
        apk.writestr("classes.dex", dex[:200])
    for name, cause in [("short.dex", "truncated"), ("flipped.dex", "checksum"),
                        ("text.jar", "not a zip"), ("inner.apk", "classes.dex: truncated"),
                        ("absent.dex", "No such file")]:
        report = morula("verify", tmp_path / name)
        assert report.status == 1 and name in report.stderr and cause in report.stderr
    assert morula("verify").status == 2
