"""Class files that javac would not write, beside `java`."""

import pytest
from support import compile_java, java, morula, read_tree, write_jar

TIERS = [["-Xint"], ["-Xjitthreshold:0", "-Xjitscope:app"]]


def patched(tmp_path, source, old, new):
    classes = read_tree(compile_java({"Main.java": source}))
    assert any(old in data for data in classes.values())
    return write_jar(tmp_path / "odd.jar",
                     {name: data.replace(old, new) for name, data in classes.items()})


@pytest.mark.parametrize("expression", ['"" + args.length', "(Runnable) () -> {}",
                                        "new Pair(1).hashCode()"])
def test_a_bootstrap_method_is_known_by_its_signature_too(tmp_path, expression):
    jar = patched(tmp_path, f"""class Main {{
        record Pair(int x) {{}}
        public static void main(String[] args) {{ System.out.println({expression}); }} }}""",
                  b"$Lookup;Ljava/lang/String;", b"$Lookup;Ljava/lang/Object;")
    theirs, ours = java("-cp", jar, "Main"), morula("run", "-cp", jar, "Main")
    assert "NoSuchMethodError" in theirs.stderr
    assert ours.stderr.splitlines()[0] == theirs.stderr.splitlines()[0]


@pytest.mark.parametrize("tier", TIERS)
def test_a_boolean_keeps_only_its_lowest_bit_when_it_is_stored(tmp_path, tier):
    jar = patched(tmp_path, """class Main {
        static boolean shared;
        boolean own;
        static void store(boolean value) {
          Main main = new Main();
          boolean[] array = {value};
          main.own = shared = value;
          System.out.println(main.own + " " + shared + " " + array[0]);
        }
        public static void main(String[] args) { store(true); } }""",
                  b"\x04\xb8", b"\x05\xb8")  # iconst_1 becomes iconst_2, before the call.
    assert java("-cp", jar, "Main").stdout == "false false false\n"
    assert morula("run", *tier, "-cp", jar, "Main").stdout == "false false false\n"
