"""Android's files for tests: Debian's examples, and small ones written in smali."""

import struct
import tempfile
import zlib
from pathlib import Path

from support import assemble_smali

EXAMPLES = Path("/usr/share/doc/androguard/examples")
HEADER_SIZE = 0x70
HEADER, STRING_IDS, CLASS_DEFS, MAP = 0, 1, 6, 0x1000


def assemble(*classes: str) -> Path:
    """Returns a cached DEX file of classes written in smali."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{number}.smali") for number in range(len(classes))]
        for path, text in zip(paths, classes):
            path.write_text(text, "utf-8")
        return assemble_smali(paths)


def with_checksum(dex: bytes | bytearray) -> bytes:
    return bytes(dex[:8]) + struct.pack("<I", zlib.adler32(dex[12:])) + dex[12:]


def as_container(dex: bytes) -> bytes:
    """Deals a file's classes out to the two files of a version 041 container. They share the rest.

    The longer header covers the first string ids, so those move to the end of each file.
    """
    map_offset, string_count, strings = struct.unpack_from("<3I", dex, 52)
    class_count, classes = struct.unpack_from("<2I", dex, 96)
    item_count, = struct.unpack_from("<I", dex, map_offset)
    sections = {kind: (offset, size) for kind, size, offset
                in struct.iter_unpack("<3I", dex[map_offset + 4:][:12 * item_count])}
    tail_size = 4 * string_count + 4 + 12 * item_count
    total = len(dex) + HEADER_SIZE + 8 + 2 * tail_size

    def part(start: int, body: bytes, first_class: int, count: int) -> bytes:
        tail = start + len(body)
        own = {HEADER: (start, 1), STRING_IDS: (tail, string_count),
               CLASS_DEFS: (classes + 32 * first_class, count), MAP: (tail + 4 * string_count, 1)}
        file = bytearray(body + dex[strings:][:4 * string_count] + struct.pack("<I", item_count))
        for kind, (offset, size) in sorted({**sections, **own}.items(), key=lambda item: item[1]):
            file += struct.pack("<3I", kind, size, offset)
        file[4:7] = b"041"
        struct.pack_into("<2I", file, 32, len(file), HEADER_SIZE + 8)
        struct.pack_into("<3I", file, 52, own[MAP][0], string_count, tail)
        struct.pack_into("<6I", file, 96, count, own[CLASS_DEFS][0], 0, 0, total, start)
        return with_checksum(file)

    first = part(0, dex, 0, 1)
    return first + part(len(first), dex[:HEADER_SIZE + 8], 1, class_count - 1)
