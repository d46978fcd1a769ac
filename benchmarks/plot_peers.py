#!/usr/bin/env python3
"""Draws COSMA beside Netlib's and MKL's ScaLAPACK as an SVG: time on the left, bytes between nodes on the right.

Each input is a saved output of the referee, with the libraries named `scalapack` and `cosma`. Of several runs, a bar is
the median. referee/README.md has the commands.
"""

from __future__ import annotations

import argparse
import math
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

REFEREE = Path(__file__).resolve().parent / "referee"
LARGE = 2e9  # multiply-adds, from which a case's time is drawn
ELEMENT_BYTES = {"s": 4, "d": 8, "c": 8, "z": 16}
NETLIB, MKL, COSMA, COSMA_ON_MKL = "#e69f00", "#a8a8a8", "#0b5f94", "#62b6e8"


@dataclass
class Case:
    name: str
    sizes: list[int]  # m, n and k
    element_bytes: int
    b_is_a: bool

    def label(self) -> str:
        return f"{self.name}{', B = A' if self.b_is_a else ''}\n" + " × ".join(map(str, self.sizes))


@dataclass
class Series:
    label: str
    colour: str
    values: list[float]  # one for each case


def fields_of(words: list[str]) -> dict[str, str]:
    return {key: value for key, _, value in (word.partition("=") for word in words)}


def read_cases(path: Path) -> list[Case]:
    lines = [fields_of(line.partition("#")[0].split()) for line in path.read_text(encoding="utf-8").splitlines()]
    return [
        Case(f["name"], [int(f[side]) for side in "mnk"], ELEMENT_BYTES[f.get("type", "d")], f.get("same", "0") != "0")
        for f in lines
        if f
    ]


def read_medians(paths: list[Path], cases: list[Case], library: str, figure: str) -> list[float]:
    samples: dict[str, list[float]] = {case.name: [] for case in cases}
    for path in paths:
        for words in map(str.split, path.read_text(encoding="utf-8").splitlines()):
            if words[2:3] == ["WRONG"]:
                sys.exit(f"{path}: {words[1]} is wrong on {words[0]}")
            if words[1:3] == [library, "right"] and words[0] in samples:
                samples[words[0]].append(float(fields_of(words[3:]).get(figure, "nan")))
    for name, values in samples.items():
        if len(values) < len(paths) or not all(0 < value < math.inf for value in values):
            sys.exit(f"{', '.join(map(str, paths))}: a run has no {figure} for {library} on {name}")
    return [statistics.median(values) for values in samples.values()]


def lower_bound_mb(case: Case, nodes: int) -> float:
    """What nodes with equal work must receive in all, from the best layout: p D - (mn + mk + nk) words.

    D is what a node must touch, as words_touched in src/plan/bounds.cpp has it.
    """
    k, n, m = sorted(case.sizes)
    if nodes <= m / n:
        touched = (m * n + m * k) / nodes + n * k
    elif nodes <= m * n / k**2:
        touched = 2 * math.sqrt(m * n * k**2 / nodes) + m * n / nodes
    else:
        touched = 3 * math.pow(m * n * k / nodes, 2 / 3)
    return (nodes * touched - (m * n + m * k + n * k)) * case.element_bytes / 1e6


def draw_bars(axes: Axes, cases: list[Case], series: list[Series], as_text: Callable[[float], str]) -> None:
    height = 0.8 / len(series)
    for slot, one in enumerate(series):
        places = [row - 0.4 + (slot + 0.5) * height for row in range(len(cases))]
        bars = axes.barh(places, one.values, height, label=one.label, color=one.colour)
        backing = {"facecolor": "white", "edgecolor": "none", "pad": 0}
        axes.bar_label(bars, [as_text(value) for value in one.values], padding=4, fontsize=7.5, bbox=backing)
    axes.set_yticks(range(len(cases)), [case.label() for case in cases])
    axes.set_ylim(len(cases) - 0.5, -0.5)
    axes.margins(x=0.1)
    axes.tick_params(axis="y", length=0)
    for side in ["top", "right"]:
        axes.spines[side].set_visible(False)


def add_legend(axes: Axes) -> None:
    handles, labels = axes.get_legend_handles_labels()  # the line comes first, and belongs last
    axes.legend(
        handles[1:] + handles[:1], labels[1:] + labels[:1], loc="upper left", bbox_to_anchor=(0, -0.08), frameon=False
    )


def draw_time(axes: Axes, openblas: list[Path], mkl: list[Path]) -> None:
    cases = [case for case in read_cases(REFEREE / "speed.cases") if math.prod(case.sizes) >= LARGE]
    series = [
        Series(label, colour, read_medians(paths, cases, library, "over_limit"))
        for label, colour, paths, library in [
            ("Netlib's ScaLAPACK on OpenBLAS", NETLIB, openblas, "scalapack"),
            ("COSMA on OpenBLAS", COSMA, openblas, "cosma"),
            ("MKL's ScaLAPACK", MKL, mkl, "scalapack"),
            ("COSMA on MKL's BLAS", COSMA_ON_MKL, mkl, "cosma"),
        ]
    ]
    draw_bars(axes, cases, series, lambda ratio: f"{ratio:.2f}")
    axes.axvline(1, color="black", linestyle="--", linewidth=0.8, label="limit: the same BLAS, with no communication")
    axes.set_title("Time on 2 ranks", loc="left", fontweight="bold")
    axes.set_xlabel("time / limit")
    add_legend(axes)


def draw_bytes(axes: Axes, netlib: list[Path], mkl: list[Path] | None, nodes: int) -> None:
    cases = read_cases(REFEREE / "nodes.cases")
    series = [
        Series(label, colour, read_medians(paths, cases, library, "wire_mb"))
        for label, colour, paths, library in [
            ("Netlib's ScaLAPACK", NETLIB, netlib, "scalapack"),
            ("MKL's ScaLAPACK", MKL, mkl, "scalapack"),
            ("COSMA", COSMA, netlib, "cosma"),
        ]
        if paths
    ]
    draw_bars(axes, cases, series, lambda mb: f"{mb:.{0 if mb >= 10 else 1}f}")
    # The bound is for two matrices. A times its own transpose can do with less, so it gets no mark.
    marked = {row: lower_bound_mb(case, nodes) for row, case in enumerate(cases) if not case.b_is_a}
    axes.vlines(
        list(marked.values()),
        [row - 0.46 for row in marked],
        [row + 0.46 for row in marked],
        color="black",
        linewidth=1.5,
        label="lower bound, even from the best layout\n(equal work a node; not drawn for B = A)",
    )
    axes.set_title(f"Bytes between {nodes} nodes, on 64 ranks", loc="left", fontweight="bold")
    axes.set_xlabel("MB a call (block-cyclic, emulated nodes)")
    add_legend(axes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for flag, meaning in [
        ("--speed", "speed.cases, on Netlib's ScaLAPACK and OpenBLAS"),
        ("--speed-mkl", "speed.cases, on MKL"),
        ("--wire", "nodes.cases, on Netlib's ScaLAPACK"),
        ("--wire-mkl", "nodes.cases, on MKL; optional"),
    ]:
        parser.add_argument(flag, nargs="+", type=Path, required=flag != "--wire-mkl", metavar="RUN", help=meaning)
    parser.add_argument("--nodes", type=int, default=4, help="as the referee was given it; 4 by default")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="SVG")
    arguments = parser.parse_args()
    if arguments.nodes < 2:
        parser.error("--nodes must be 2 or more")

    # Text stays text, and the same figures give the same file. The ground is opaque, for dark pages.
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "cosma", "font.size": 9}):
        figure = Figure(figsize=(10, 6.8), facecolor="white")
        figure.set_layout_engine("constrained", w_pad=0.12, h_pad=0.12)
        left, right = figure.subplots(1, 2)
        try:
            draw_time(left, arguments.speed, arguments.speed_mkl)
            draw_bytes(right, arguments.wire, arguments.wire_mkl, arguments.nodes)
            figure.savefig(arguments.output, metadata={"Date": None})
        except (OSError, ValueError) as error:
            sys.exit(str(error))


if __name__ == "__main__":
    main()
