"""Zygotes that nobody sets up: finding, starting, renewing and ending them, and `morula warm`."""

import concurrent.futures
import json
import os
import shutil
import signal
from pathlib import Path

import pytest
from support import LAUNCH, ROOT, compile_java, launch, morula, read_tree, run, write_jar
from support.zygote import Zygote, children_of, eventually, is_alive, launch_warm, started


class Session:
    """A runtime folder of its own. Profiles are keyed by class path, so each test has its own."""

    def __init__(self, folder):
        self.env = {"MORULA_RUNTIME_DIR": folder, "MORULA_LEARN": "off", "MORULA_EXPLAIN": "1"}

    def launch(self, *arguments, **options):
        return launch(*arguments, env=self.env, **options)

    def morula(self, *arguments):
        return morula(*arguments, env=self.env, timeout=600)

    def zygotes(self):
        return json.loads(self.morula("zygote", "list", "--json").check().stdout)

    def await_zygote(self, *arguments):
        self.launch(*arguments)
        eventually(lambda: self.launch("--explain", *arguments).status == 0)


@pytest.fixture
def session(tmp_path):
    made = Session(tmp_path / "run")
    yield made
    made.morula("zygote", "stop", "--all").check()
    assert made.zygotes() == [] and os.listdir(tmp_path / "run") == []


@pytest.fixture
def program(subject_jar, tmp_path):
    return ["-cp", shutil.copy(subject_jar, tmp_path), "Subject"]


def classes_of(body, members=""):
    return compile_java({"Main.java": f"""public class Main {{ {members}
        public static void main(String[] args) throws Exception {{ {body} }} }}"""})


def printer(text):
    return classes_of(f'System.out.println("{text}");')


def test_first_launch_is_cold_and_holds_up_no_pipe(session, program):
    reader, writer = os.pipe()
    with started(LAUNCH, *program, "echo", "first", "3", env=session.env,
                 pass_fds=[writer]) as client:
        os.close(writer)
        assert client.communicate() == ("first\n",
                                        "morula-launch: running cold: no zygote is ready\n")
        assert (client.returncode, os.read(reader, 1)) == (3, b"")
    os.close(reader)
    [zygote] = eventually(session.zygotes)
    assert launch_warm(*program, "echo", "second", "0", env=session.env).stdout == "second\n"
    assert os.readlink(f"/proc/{zygote['pid']}/cwd") == "/"
    assert zygote["background"] == "off"


def test_racing_launches_start_one_zygote(session, program):
    with concurrent.futures.ThreadPoolExecutor(8) as pool:
        outputs = pool.map(lambda n: session.launch(*program, "echo", str(n), "0").stdout, range(8))
        assert list(outputs) == [f"{n}\n" for n in range(8)]
    [zygote] = eventually(session.zygotes)
    eventually(lambda: set(run("pgrep", "-f", zygote["socket"]).stdout.split()) <=
               set(map(str, [zygote["pid"], *children_of(zygote["pid"])])))


def test_options_select_zygotes_and_their_number_is_capped(session, program):
    session.env["MORULA_MAX_ZYGOTES"] = "2"
    for heap in ("-Xmx50m", "-Xmx60m", "-Xmx70m"):
        session.await_zygote(heap, *program, "echo", "x", "0")
    assert len(session.zygotes()) == 2
    assert session.launch("--explain", "-Xmx50m", *program).status == 1
    assert session.launch("--explain", "-Xmx70m", "-Dany=thing", *program).status == 0


def test_a_soft_limit_on_memory_selects_a_zygote(session, program):
    session.await_zygote(*program, "echo", "x", "0")
    limited = ["prlimit", f"--as={64 << 30}:", LAUNCH]
    outcome = run(*limited, *program, "echo", "x", "0", env=session.env).check()
    assert "no zygote is ready" in outcome.stderr
    eventually(lambda: run(*limited, "--explain", *program, env=session.env).status == 0)


def test_only_a_child_that_asks_has_a_perf_map(session, tmp_path):
    """The map names the OAT code that the zygote bound, and the child's own JIT code."""
    jar = write_jar(tmp_path / "app.jar", read_tree(compile_java({"Main.java": """
        public class Main { public static void main(String[] args) throws Exception {
            System.out.println(ProcessHandle.current().pid()); } }"""})))

    def perf_map(outcome):
        path = Path(f"/tmp/perf-{int(outcome.check().stdout)}.map")
        text = path.read_text() if path.exists() else ""
        path.unlink(missing_ok=True)
        return text

    session.morula("aot", "-cp", jar, "--filter", "speed").check()
    for tier, suffix in [([], " [OAT]"), (["-Xoat:off", "-Xjitthreshold:0", "-Xjitscope:app"], "")]:
        options = [*tier, "-cp", jar]
        for setting in (None, "1"):
            morula("zygote", "start", "--", *options,
                   env={**session.env, "MORULA_PERF_MAP": setting}).check()
        outcome = session.morula("profile", "--zygote", "--perf-map", *options, "Main")
        assert "child of a zygote" in outcome.stderr
        assert f" void Main.main(java.lang.String[]){suffix}\n" in perf_map(outcome)
        assert perf_map(launch_warm(*options, "Main", env=session.env)) == ""
    for zygote in session.zygotes():
        Path(f"/tmp/perf-{zygote['pid']}.map").unlink(missing_ok=True)


def test_an_idle_zygote_exits(session, program, tmp_path):
    session.env["MORULA_IDLE_SECONDS"] = "1"
    session.launch(*program, "echo", "x", "0")
    eventually(lambda: (tmp_path / "run").exists() and os.listdir(tmp_path / "run"))
    eventually(lambda: not os.listdir(tmp_path / "run"))


def test_a_dead_zygote_costs_a_cold_run(session, program):
    session.await_zygote(*program, "echo", "x", "0")
    [dead] = session.zygotes()
    pool = children_of(dead["pid"])
    os.kill(dead["pid"], signal.SIGKILL)
    eventually(lambda: not any(map(is_alive, [dead["pid"], *pool])))
    assert Path(dead["socket"]).exists()
    outcome = session.launch(*program, "echo", "once", "4")
    assert (outcome.status, outcome.stdout) == (4, "once\n")
    eventually(lambda: session.launch("--explain", *program).status == 0)


@pytest.mark.parametrize("ending", ["stop", signal.SIGTERM, signal.SIGKILL])
def test_children_outlive_their_zygote(subject, tmp_path, ending):
    with Zygote(tmp_path / "socket") as zygote, \
            started(*zygote.command, *subject, "wait") as first, \
            started(*zygote.command, *subject, "wait") as second:
        children = [int(client.stdout.readline()) for client in (first, second)]
        if ending == "stop":
            morula("zygote", "stop", "--socket", zygote.socket).check()
        else:
            os.kill(zygote.pid, ending)
        eventually(lambda: not is_alive(zygote.pid))
        first.communicate("7")
        assert first.returncode == 7
        second.kill()
        eventually(lambda: not is_alive(children[1]))


@pytest.mark.parametrize("form", ["jar", "folder", "module"])
def test_changed_code_is_never_run_stale(session, tmp_path, form):
    """Each version has the same size and the same modification time."""
    def install(text):
        files = read_tree(compile_java({"p/Main.java": f"""package p; public class Main {{
            public static void main(String[] a) {{ System.out.println("{text}"); }} }}"""}))
        target = tmp_path / ("p/Main.class" if form == "folder" else "app.jar")
        target.parent.mkdir(exist_ok=True)
        if form == "folder":
            target.write_bytes(files["p/Main.class"])
        else:
            write_jar(target, files)
        os.utime(target, (1e9, 1e9))

    arguments = {"jar": ["-cp", tmp_path / "app.jar", "p.Main"],
                 "folder": ["-cp", tmp_path, "p.Main"],
                 "module": ["-p", tmp_path / "app.jar", "-m", "app/p.Main"]}[form]
    install("one")
    assert session.morula("warm", "--no-compile", *arguments).check().stdout == "one\n"
    assert launch_warm(*arguments, env=session.env).stdout == "one\n"
    for text in ("two", "six"):
        install(text)
        assert session.launch(*arguments).stdout == text + "\n"
    eventually(lambda: session.launch("--explain", *arguments).status == 0)
    assert launch_warm(*arguments, env=session.env).stdout == "six\n"


def test_a_started_zygote_makes_way_when_its_jar_changes(session, tmp_path):
    jar = write_jar(tmp_path / "app.jar", read_tree(printer("first")))
    session.morula("zygote", "start", "-cp", jar).check()
    assert launch_warm("-cp", jar, "Main", env=session.env).stdout == "first\n"
    write_jar(jar, read_tree(printer("last")))
    assert session.launch("-cp", jar, "Main").stdout == "last\n"
    eventually(lambda: session.zygotes() == [])


def test_a_class_that_comes_to_hide_a_preloaded_one(tmp_path):
    (tmp_path / "folder").mkdir()
    path = f"{tmp_path}/first.jar:{tmp_path}/folder:{printer('last')}"
    with Zygote(tmp_path / "socket", "-cp", path) as zygote:
        assert zygote.launch("-cp", path, "Main").stdout == "last\n"
        shutil.copy(printer("folder") / "Main.class", tmp_path / "folder")
        assert run(*zygote.command, "-cp", path, "Main").stdout == "folder\n"
        (tmp_path / "folder/Main.class").unlink()
        write_jar(tmp_path / "first.jar", read_tree(printer("first")))
        assert run(*zygote.command, "-cp", path, "Main").stdout == "first\n"


def test_a_zygote_learns_and_hands_over_without_dropping_a_launch(session, tmp_path):
    session.env["MORULA_LEARN"] = "on"
    classes = shutil.copytree(classes_of("System.out.println(java.time.Duration.ofSeconds(61));"),
                              tmp_path / "classes")
    arguments = ["-Xint", "-verbose:class", "-cp", classes, "Main"]
    session.morula("zygote", "start", "--automatic", "--", *arguments).check()
    [first] = session.zygotes()

    def has_learned():
        output = launch_warm(*arguments, env=session.env).check().stdout
        assert output.endswith("PT1M1S\n")
        return output == "PT1M1S\n"

    assert not has_learned()
    eventually(has_learned)
    eventually(lambda: not is_alive(first["pid"]))
    assert session.zygotes()[0]["generation"] >= 1


def test_warm_compiles_and_exports(session, tmp_path):
    body = 'Runnable r = () -> System.out.println("n" + args.length); r.run(); System.exit(3);'
    jar = write_jar(tmp_path / "app.jar", read_tree(classes_of(body)), "Main")
    outcome = session.morula("warm", "--export-profile", tmp_path / "profile.txt", "-jar",
                             jar).check()
    assert outcome.stdout == "n0\n" and "exited with 3" in outcome.stderr
    assert "SLMain;->main([Ljava/lang/String;)V\n" in (tmp_path / "profile.txt").read_text()
    assert session.zygotes()[0]["compiled_methods"] > 0
    # With -verbose:class it would name any class that it loaded, the lambda's included.
    outcome = launch_warm("-verbose:class", "-jar", jar, "x", env=session.env)
    assert (outcome.status, outcome.stdout) == (3, "n1\n")


def test_warm_imports_a_profile(session, program, tmp_path):
    (tmp_path / "profile.txt").write_bytes(
        b"\xef\xbb\xbfLjava/util/UUID;\r\nHSPLSub*;->**(**)**\r\n")
    session.morula("warm", "--no-run", "--no-compile", "--profile", tmp_path / "profile.txt",
                   *program).check()
    loaded = launch_warm("-verbose:class", *program, "random", env=session.env).stdout
    assert " java.util.UUID " not in loaded and " Subject " not in loaded


def test_static_initialisers_run_in_the_child_unless_asked(session, tmp_path):
    (tmp_path / "data").write_text("abc")
    built = classes_of('System.out.println(BORN + " " + (char) DATA.read());', f"""
        static final long BORN = System.nanoTime();
        static final java.io.InputStream DATA;
        static {{ try {{ DATA = new java.io.FileInputStream("{tmp_path}/data"); DATA.read(); }}
                  catch (java.io.IOException e) {{ throw new Error(e); }} }}""")
    classes = shutil.copytree(built, tmp_path / "classes")
    for options, births in ((["--preinit"], 1), ([], 3)):
        session.morula("warm", "--no-compile", *options, "-cp", classes, "Main").check()
        runs = [launch_warm("-cp", classes, "Main", env=session.env).stdout.split()
                for _ in range(3)]
        assert len({born for born, _ in runs}) == births
        assert [letter for _, letter in runs] == ["b"] * 3


@pytest.mark.parametrize("name", ["Odd_Name", "Odd\tName", "Odd\nName"])
def test_an_initialiser_that_reads_the_environment_is_left_to_the_child(tmp_path, name):
    files = read_tree(compile_java({"Main.java": """
        class Odd_Name { static final String VALUE = System.getenv("WHO"); }
        public class Main { public static void main(String[] args) {
            System.out.println(Odd_Name.VALUE); } }"""}))
    jar = write_jar(tmp_path / "app.jar", {
        path.replace("Odd_Name", name): data.replace(b"Odd_Name", name.encode())
        for path, data in files.items()})
    with Zygote(tmp_path / "socket", "--preinit", "-cp", jar, env={"WHO": "zygote"}) as zygote:
        assert zygote.launch("-cp", jar, "Main", env={"WHO": "child"}).stdout == "child\n"


def test_properties_that_a_program_sets_are_not_read_ahead(session, tmp_path):
    jar = write_jar(tmp_path / "app.jar", read_tree(classes_of("""
        if (args.length > 0) System.setProperty("user.language", args[0]);
        System.out.println(java.util.Locale.getDefault().getLanguage());""")))
    session.morula("warm", "--no-compile", "-cp", jar, "Main").check()
    for arguments in ([], ["de"]):
        assert (launch_warm("-cp", jar, "Main", *arguments, env=session.env).stdout ==
                morula("run", "-cp", jar, "Main", *arguments).stdout)


def test_doctor(session, program, zygote):
    outcome = session.morula("doctor", *program).check()
    assert "ok   JDK" in outcome.stdout and "would run cold: no zygote is ready" in outcome.stdout
    assert session.zygotes() == []
    session.morula("zygote", "start", *program[:2]).check()
    assert "would run in a zygote" in session.morula("doctor", *program).stdout
    assert "other options" in session.morula("doctor", "--socket", zygote.socket, "-Xint",
                                             *program).stdout
    broken = morula("doctor", env={"JAVA_HOME": "/nonexistent"})
    assert broken.status == 1 and "BAD  JDK" in broken.stdout


def test_failures_have_messages(session, zygote, program, tmp_path):
    absent = tmp_path / "absent"
    (tmp_path / "file").write_text("kept")
    for outcome, status, words in [
        (launch("--socket", absent, *program), 1, f"no zygote at {absent}"),
        (launch(), 2, "Usage"),
        (session.morula("zygote", "status", "--socket", absent), 1, f"no zygote at {absent}"),
        (session.morula("zygote", "stop", "--socket", absent), 1, f"no zygote at {absent}"),
        (session.morula("zygote", "start", "--socket", zygote.socket), 1, "already running"),
        (session.morula("zygote", "start", "--socket", tmp_path / "file"), 1, "not a socket"),
        (session.morula("zygote", "start", "--preload-classes", absent), 1, str(absent)),
        (session.morula("zygote", "begin"), 2, "unknown action"),
        (session.morula("warm"), 2, "JAVA_ARGS"),
        (session.morula("warm", *program[:2], "Missing"), 1, "Could not find or load main class"),
        (run(*zygote.command, *program[:2], "Missing"), 1, "Could not find or load main class"),
    ]:
        assert outcome.status == status and words in outcome.stderr, outcome
    assert (tmp_path / "file").read_text() == "kept"


def test_short_soak():
    outcome = run(ROOT / "scripts/soak-zygote", "--launches", "400", timeout=600)
    assert outcome.status == 0, outcome
