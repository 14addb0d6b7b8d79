"""Starts the corpus of a fuzz target: seeds.py TARGET FOLDER. It uses the ordinary build."""

import hashlib
import io
import random
import struct
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path

from support import JAVA_HOME, ROOT, assemble_smali, morula
from support.android import EXAMPLES
from support.zygote import android_request, launch_request

LARGEST_SEED = 6000


def class_files(count: int = 150) -> Iterator[bytes]:
    """From the JDK, and from any JUnit jars, which are of older versions."""
    archives = [JAVA_HOME / "jmods/java.base.jmod", *Path("/usr/share/java").glob("junit*.jar")]
    for archive in archives:
        with zipfile.ZipFile(archive) as jar:
            names = [entry.filename for entry in jar.infolist()
                     if entry.filename.endswith(".class") and entry.file_size < LARGEST_SEED]
            yield from map(jar.read, random.Random(1).sample(names, min(count, len(names))))


def dex_files() -> Iterator[bytes]:
    yield from (path.read_bytes() for path in EXAMPLES.rglob("*.dex"))
    for source in ROOT.glob("tests/programs/*/*.smali"):
        yield assemble_smali([source]).read_bytes()
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "Seed.class"), Path(folder, "seed.dex")
        for data in class_files(60):
            # Under another name than the JDK's, the class is linked as a program's would be.
            source.write_bytes(data.replace(b"java/util/", b"seed/util/"))
            if morula("compile", source, "-o", output).status == 0:
                yield output.read_bytes()


def zip_files() -> Iterator[bytes]:
    yield from (path.read_bytes() for path in sorted(EXAMPLES.rglob("*.apk"))[::8])
    class_file = min(class_files(), key=len)
    for method in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w", method) as jar:
            jar.writestr("META-INF/MANIFEST.MF", "Multi-Release: true\nClass-Path: a\n .jar\n")
            jar.writestr("META-INF/versions/11/A.class", class_file)
            jar.writestr("classes.dex", (EXAMPLES / "tests/Test.dex").read_bytes())
        yield buffer.getvalue()
        yield b"#!/bin/sh\n" + buffer.getvalue()


def oat_files() -> Iterator[bytes]:
    with tempfile.TemporaryDirectory() as cache:
        morula("aot", "-cp", EXAMPLES / "tests/Switch.dex", "--filter", "speed",
               env={"MORULA_CACHE_DIR": cache})
        for path in Path(cache).glob("oat*/*"):
            yield path.read_bytes()
    # A file with one zeroed record in each of its eleven sections.
    offsets = [120 + 64 * i for i in range(10)] + [4096]
    sections = b"".join(struct.pack("<II", offset, 1) for offset in offsets)
    yield (b"moat" + struct.pack("<IQQII", 1, 0, 0, 0, 0) + sections).ljust(4104, b"\0")


def profiles() -> Iterator[bytes]:
    yield (b"# A comment\nLcom/example/app/Main;\nHSPLcom/example/app/Main;->run(I[J)V\n"
           b"SLcom/example/**->**(**)**\nPLcom/*/a?p/Main;->run(I)V+LA;,LB;\n[Lcom/A;\n"
           b"#morula:target a.B\n#morula:preinit\n")


def requests() -> Iterator[bytes]:
    options = ["--setuid=1", "--setgroups=2,3", "--rlimit=7,8,-1", "--capabilities=0x20,0",
               "--nice-name=app", "--invoke-with", "strace"]
    yield launch_request()
    yield launch_request(options, ["-cp", "a.jar", "Main", ""])
    yield android_request("--get-pid") + android_request("--query-abi-list")
    yield android_request("--runtime-args", "--runtime-flags=4", "--seinfo=x", *options, "--", "Main")


SEEDS: dict[str, Callable[[], Iterator[bytes]]] = {
    "class_file": class_files,
    "dex": dex_files,
    "oat": oat_files,
    "profile": profiles,
    "protocol": requests,
    "zip": zip_files,
}


def main(target: str, corpus: Path) -> None:
    corpus.mkdir(parents=True, exist_ok=True)
    if target not in SEEDS or any(corpus.iterdir()):
        return
    for seed in SEEDS[target]():
        if len(seed) <= 2 * LARGEST_SEED:
            (corpus / hashlib.sha1(seed).hexdigest()).write_bytes(seed)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
