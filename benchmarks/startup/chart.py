"""Draws start-up times as an SVG chart: a row for each workload, on a logarithmic axis."""

import math
from collections.abc import Mapping

COLOURS = {"morula-launch": "#d1495b", "morula run": "#edae49", "Nailgun": "#66a182",
           "Leyden": "#00798c", "tuned java": "#30638e", "java": "#8d96a3"}
LEFT, DECADE, TOP, BAR, GAP = 70, 160, 50, 12, 14


def x_of(millis: float) -> float:
    return LEFT + DECADE * math.log10(max(millis, 0.5) / 0.5)


def text(x: float, y: float, words: str, anchor: str = "start") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{words}</text>'


def bar(x: float, y: float, width: float, name: str) -> str:
    return (f'<rect x="{x:.0f}" y="{y:.0f}" width="{width:.0f}" height="{BAR - 2}" '
            f'fill="{COLOURS[name]}"/>')


def draw(times: Mapping[str, Mapping[str, float]]) -> str:
    height = TOP + len(times) * (len(COLOURS) * BAR + GAP)
    parts = ['<rect width="100%" height="100%" fill="white"/>']
    for index, name in enumerate(COLOURS):
        parts += [bar(LEFT + 105 * index, 8, 10, name), text(LEFT + 105 * index + 14, 17, name)]
    for millis in (1, 10, 100, 1000):
        parts += [f'<path d="M{x_of(millis):.0f} {TOP - 6}V{height}" stroke="#ddd"/>',
                  text(x_of(millis), TOP - 10, f"{millis} ms", "middle")]
    y = TOP
    for work, row in times.items():
        parts.append(text(LEFT - 8, y + len(COLOURS) * BAR / 2, work, "end"))
        for name in COLOURS:
            if name in row:
                end = x_of(row[name])
                parts += [bar(LEFT, y, end - LEFT, name),
                          text(end + 4, y + BAR - 3, f"{row[name]:.1f}")]
            y += BAR
        y += GAP
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="740" height="{height}" '
            'font-family="sans-serif" font-size="11">\n' + "\n".join(parts) + "\n</svg>\n")
