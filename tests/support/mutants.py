"""Damages programs at random, mostly in their instructions."""

import random
import re
import struct
from collections.abc import Iterator

from support.android import with_checksum

CONSTANT_SIZES = {3: 4, 4: 4, 5: 8, 6: 8, 7: 2, 8: 2, 9: 4, 10: 4, 11: 4, 12: 4, 15: 3, 16: 2,
                  17: 4, 18: 4, 19: 2, 20: 2}
CODE_ITEMS = 0x2001


def _code_attributes(data: bytes) -> Iterator[range]:
    """Of each method: its sizes, instructions and handlers."""
    at, index, code_name = 10, 1, 0
    while index < struct.unpack_from(">H", data, 8)[0]:
        tag = data[at]
        size = CONSTANT_SIZES.get(tag) or 2 + struct.unpack_from(">H", data, at + 1)[0]
        if data[at:at + 1 + size] == b"\x01\x00\x04Code":
            code_name = index
        at, index = at + 1 + size, index + (2 if size == 8 and tag != 1 else 1)
    for match in re.compile(re.escape(struct.pack(">HH", code_name, 0))).finditer(data, at):
        start = match.start() + 6
        if start + 8 <= len(data):
            size, _, length = struct.unpack_from(">III", data, start - 4)
            if length < size <= len(data) - start:
                handlers = struct.unpack_from(">H", data, start + 8 + length)[0]
                yield range(start, start + 10 + length + 8 * handlers)


def _code_section(dex: bytes) -> range:
    map_offset = struct.unpack_from("<I", dex, 0x34)[0]
    items = [struct.unpack_from("<HxxII", dex, map_offset + 4 + 12 * i)
             for i in range(struct.unpack_from("<I", dex, map_offset)[0])]
    return next(range(item[2], following[2]) for item, following in zip(items, items[1:])
                if item[0] == CODE_ITEMS)


def _change_a_byte(data: bytes, places: list[int], rng: random.Random) -> bytes:
    at = rng.choice(places) if places and rng.random() < 0.8 else rng.randrange(len(data))
    old = data[at]
    new = rng.choice([old + 1, old - 1, old ^ 1 << rng.randrange(8), rng.randrange(256),
                      data[rng.choice(places or [at])]])
    return data[:at] + bytes([new % 256]) + data[at + 1:]


def mutate_classes(classes: dict[str, bytes], rng: random.Random) -> dict[str, bytes]:
    """One byte of one of the classes differs."""
    name = rng.choices(list(classes), [len(data) for data in classes.values()])[0]
    places = [at for code in _code_attributes(classes[name]) for at in code]
    return {**classes, name: _change_a_byte(classes[name], places, rng)}


def mutate_dex(dex: bytes, rng: random.Random) -> bytes:
    return with_checksum(_change_a_byte(dex, list(_code_section(dex)), rng))
