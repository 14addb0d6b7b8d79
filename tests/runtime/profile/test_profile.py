"""`morula profile`, checked against HotSpot's log, the kernel and costs that the program plants."""

import json
import re

import pytest
from support import java, launch, morula, read_tree, write_jar
from support.profiling import planted_classes, profile

PHASES = ["lookup", "translate", "load_members", "link", "verify", "link_code", "initialize"]


@pytest.fixture(params=["fresh", "child"])
def where(request):
    """The options that say where the program runs."""
    return [] if request.param == "fresh" else ["--socket", request.getfixturevalue("zygote_socket")]


@pytest.fixture(name="planted")
def planted_fixture(tmp_path):
    def run(*arguments, options=(), name="report.json"):
        return profile(tmp_path / name, *options, "-cp", planted_classes(), "Planted", *arguments,
                       env={"MORULA_LEARN": "off"})
    return run


@pytest.fixture(name="jar")
def jar_fixture(tmp_path):
    return write_jar(tmp_path / "planted.jar", read_tree(planted_classes()))


@pytest.mark.parametrize("ending,status", [("exit", 3), ("halt", 4), ("throw", 1)])
def test_output_and_status_are_the_programs(planted, where, ending, status):
    run = planted(ending, options=where)
    assert (run.outcome.status, run.outcome.stdout, run.report["status"]) == (status, "out\n", status)
    assert run.outcome.stderr.startswith("err\n\nProfile of Planted")
    assert len(run.outcome.stderr.splitlines()) <= 24
    assert (run.report["version"], run.report["from_zygote"]) == (1, bool(where))


def test_the_summary_cannot_steer_the_terminal(planted):
    assert "Profile of Planted count \\u001b\\u009b (" in planted("count", "\x1b\x9b").outcome.stderr


def test_classes_are_those_that_hotspot_loads(planted, where):
    log = java("-Xlog:class+load", "-cp", planted_classes(), "Planted", "classes").check().stdout
    expected = dict(re.findall(r"\] (Planted\S*) source: (file:\S+)", log))
    assert "Planted$Derived" in expected and "Planted$NeverLoaded" not in expected
    classes = planted("classes", options=where).classes()
    assert {name: entry["source"] for name, entry in classes.items()
            if name.startswith("Planted") and "$$Lambda" not in name} == expected
    assert classes["Planted$Derived"]["descriptor"] == "LPlanted$Derived;"
    assert classes["java.lang.Object"]["preloaded"] == bool(where)


def test_a_jar_that_is_searched_in_vain_counts_as_translation(tmp_path):
    unused = write_jar(tmp_path / "unused.jar", {"Unused.class": b""})
    report = profile(tmp_path / "report.json", "-cp", f"{planted_classes()}:{unused}", "Planted",
                     "classes").report
    assert report["phases_ns"]["translate"] > sum(
        entry["own_ns"]["translate"] for entry in report["classes"])


def test_each_class_has_its_loader_thread_and_cause(planted, where):
    run = planted("classes", options=where)
    classes = run.classes()
    assert [classes[name]["loader"] for name in ["java.lang.Object", "Planted"]] == [
        "bootstrap", "app"]
    assert classes["Planted$Base"]["cause"] == "supertype of Planted$Derived"
    assert classes["Planted$Derived"]["cause"].startswith("Planted.loadClasses")
    assert [classes[name]["thread"] for name in ["Planted", "Planted$OnWorker"]] == [
        "main", "worker"]
    failed = [lookup["name"] for lookup in run.report["failed_lookups"]]
    assert "no.Such" in failed and not any("$$Lambda" in name for name in failed)
    assert list(classes["Planted"]["own_ns"]) == PHASES
    assert all(time > 0 for time in classes["Planted"]["own_ns"].values())
    for entry in classes.values():
        assert all(0 <= entry["own_ns"][phase] <= entry["total_ns"][phase] for phase in PHASES)
    for table in run.report["class_tables"]:
        assert sum(table["probe_lengths"]) == table["size"] <= table["capacity"]
    assert sum(table["misses"] for table in run.report["class_tables"]) >= 4


def test_a_slow_initialiser_is_the_top_cost(planted, where):
    run = planted("slow", options=where)
    slow, waiting = run.classes()["Planted$Slow"], run.classes()["Planted$WaitsForSlow"]
    assert run.report["advice"]["slow_initializers"][0]["name"] == "Planted$Slow"
    assert "The slowest initialiser is that of Planted$Slow" in run.outcome.stderr
    assert waiting["total_ns"]["initialize"] > slow["own_ns"]["initialize"] >= 10**9
    assert waiting["own_ns"]["initialize"] <= (
        waiting["total_ns"]["initialize"] - slow["own_ns"]["initialize"])


def test_methods_have_the_tier_that_ran_them(planted):
    methods = planted("methods", options=["-Xjitthreshold:20", "-Xjitscope:app"]).methods_of("Planted")
    assert (methods["cold()V"]["tier"], methods["cold()V"]["compile_ns"]) == ("interpreted", 0)
    assert methods["hot(I)I"]["tier"] == "jit" and methods["hot(I)I"]["compile_ns"] > 0
    assert "neverCalled()V" not in methods


def test_only_oat_code_that_ran_is_reported(jar, tmp_path):
    morula("aot", "-cp", jar, "--filter", "speed").check()
    run = profile(tmp_path / "report.json", "-cp", jar, "Planted", "classes")
    assert run.outcome.check().stdout == "missing no.Such\n"
    methods = run.methods_of("Planted")
    assert methods["main([Ljava/lang/String;)V"]["tier"] == "oat"
    assert "neverCalled()V" not in methods


@pytest.mark.parametrize("where", [[], ["--zygote"]], ids=["fresh", "child"])
def test_page_totals_agree_with_smaps(planted, where):
    # The compiler would load meanwhile.
    run = planted("smaps", options=[*where, "-Xint"])
    assert run.report["from_zygote"] == bool(where)
    mappings = re.findall(r"(?ms)^([0-9a-f]+)-([0-9a-f]+) .*?^Rss: +(\d+) kB", run.outcome.stdout)
    regions = {region["name"]: region for region in run.report["pages"]["regions"]}
    states = {span["address"] + 4096 * i: state for region in regions.values()
              for span in region["runs"] for i, state in enumerate(span["states"])}
    assert len(states) == sum(region["shared"] + region["private"] for region in regions.values())
    # The program goes on for a moment after it has read the file.
    resident = sum(int(kilobytes) for _, _, kilobytes in mappings) // 4
    assert len(states) == pytest.approx(resident, rel=0.1)
    if where:
        assert regions["method arrays"]["shared"] > regions["method arrays"]["private"]
        assert regions["heap"]["shared"] > 0
        anonymous = sum(map(int, re.findall(r"Shared_Dirty: +(\d+)", run.outcome.stdout))) // 4
        assert sum(region["shared"] for region in regions.values()) >= 0.9 * anonymous > 0


def test_a_zygote_that_a_profiled_launch_starts_profiles_no_other(jar):
    program, settings = ["-cp", jar, "Planted", "count"], {"MORULA_LEARN": "off"}
    assert "Profile of" in launch("-Xprofile", *program, env=settings).check().stderr
    summary = morula("profile", "--zygote", *program, env=settings).check().stderr
    assert re.findall(r"Profile of .*\((.*)\)", summary) == ["child of a zygote"]
    assert launch(*program, env=settings).check().stderr == ""


def test_a_preload_list_takes_effect_and_dirtied_pages_are_explained(jar, tmp_path):
    program = ["-cp", jar, "Planted", "count"]
    preload, socket = tmp_path / "preload.txt", tmp_path / "zygote"
    before = profile(tmp_path / "before.json", "--preload-list", preload, *program)
    assert "Planted$Counter" in before.report["advice"]["worth_preloading"]
    preload.write_text(preload.read_text() + "Planted$NeverLoaded\n")
    morula("zygote", "start", "--socket", socket, "-cp", jar, "--preload-classes", preload).check()
    try:
        after = profile(tmp_path / "after.json", "--socket", socket, *program)
    finally:
        morula("zygote", "stop", "--socket", socket)
    assert after.classes()["Planted$Counter"]["preloaded"]
    unused = after.report["advice"]["unused_preloaded"]
    assert "Planted$NeverLoaded" in unused and "Planted$Counter" not in unused
    assert any("static fields of Planted$Counter" in page["occupants"]
               for page in after.report["pages"]["dirtied"])

    diff = morula("profile", "--diff", tmp_path / "before.json", tmp_path / "after.json").check()
    loaded = [sum(not entry["preloaded"] for entry in run.report["classes"])
              for run in (before, after)]
    assert re.search(rf" {loaded[0]} +{loaded[1]} +{loaded[1] - loaded[0]} +classes loaded",
                     diff.stdout)


def test_a_zygote_accepts_the_list_of_a_program_that_uses_file_channels(planted, tmp_path):
    preload, socket = tmp_path / "preload.txt", tmp_path / "zygote"
    run = planted("smaps", options=["--preload-list", preload])
    assert "sun.nio.ch.FileDispatcherImpl" in run.classes()
    morula("zygote", "start", "--socket", socket, "--preload-classes", preload).check()
    morula("zygote", "stop", "--socket", socket)


def test_trace_events_nest_on_each_thread(planted, tmp_path):
    planted("classes", options=["--trace", tmp_path / "trace.json"])
    events = json.loads((tmp_path / "trace.json").read_text())["traceEvents"]
    threads = {event["tid"]: event["args"]["name"] for event in events
               if event["name"] == "thread_name"}
    spans = [event for event in events if event["ph"] == "X"]
    assert ("link Planted$OnWorker", "worker") in [(s["name"], threads[s["tid"]]) for s in spans]
    open_ends = {thread: [] for thread in threads}
    for span in spans:
        start = round(span["ts"] * 1000)
        end = start + round(span["dur"] * 1000)
        ends = open_ends[span["tid"]] = [outer for outer in open_ends[span["tid"]] if outer > start]
        assert all(end <= outer for outer in ends)
        ends.append(end)


@pytest.mark.parametrize("text,cause", [
    ("", "not the output of"), ("[1]", "not the output of"), ('{"version": 1}', "not found"),
    ('{"version": 99}', "version 99"), ("[" * 100_000, "not the output of")],
    ids=["empty", "list", "incomplete", "newer", "deep"])
def test_diff_refuses_other_files(tmp_path, text, cause):
    (tmp_path / "bad.json").write_text(text)
    outcome = morula("profile", "--diff", tmp_path / "bad.json", tmp_path / "bad.json")
    assert outcome.status == 1 and "bad.json" in outcome.stderr and cause in outcome.stderr


def test_a_report_that_cannot_be_written_is_refused_before_the_run(tmp_path):
    outcome = morula("profile", "--html", tmp_path / "no/report.html", "-cp", planted_classes(),
                     "Planted", "exit")
    assert (outcome.status, outcome.stdout) == (1, "") and "no/report.html" in outcome.stderr


@pytest.mark.parametrize("arguments", [[], ["--json"], ["--zygote"], ["--diff", "one.json"]])
def test_bad_usage(arguments):
    assert morula("profile", *arguments).status == 2
