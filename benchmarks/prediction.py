#!/usr/bin/env python3
"""Sets the times that the planner predicts beside measured and simulated ones, so that a wrong price shows.

A ratio that is the same in every row is harmless, since the planner only compares plans. One that differs between the
plans for a product can make it choose the slower: `regret` is its choice's time over that of the fastest plan run.
"""

from __future__ import annotations

import argparse
import json
import math
import os
import shlex
import subprocess
import sys
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from statistics import geometric_mean
from typing import Any

# Each leans on other prices: the arithmetic, summing C, copying A, sweeping C, and a message's latency.
PRODUCTS = {
    "square": ["--shape", "square"],
    "large-k": ["--shape", "large-k"],
    "large-m": ["--shape", "large-m"],
    "flat": ["--shape", "flat"],
    "small": ["--m", "256", "--n", "256", "--k", "256"],
}
ALGORITHMS = {"auto": "COSMA", "summa": "SUMMA", "2.5d": "2.5D", "carma": "CARMA"}
PLAN_FIELDS = ("grid", "rounds", "workspace_bytes", "nodes")
FAR_OFF = 1.25  # times the mean ratio, either way


@dataclass
class Row:
    product: str
    algorithm: str
    grid: str
    predicted: float
    seconds: float

    def __post_init__(self) -> None:
        if not (0 < self.predicted < math.inf and 0 < self.seconds < math.inf):
            raise ValueError(f"{self.product} has the times {self.predicted} and {self.seconds}")

    @property
    def ratio(self) -> float:
        return self.seconds / self.predicted


def json_of(command: list[str]) -> Any:
    try:
        done = subprocess.run([*command, "--json"], stdout=subprocess.PIPE, text=True, check=True)
        return json.loads(done.stdout)
    except (OSError, ValueError, subprocess.CalledProcessError) as error:
        sys.exit(f"{shlex.join(command)} failed: {error}")


def measure(cosma: str, launcher: list[str], repeat: int, scale: str) -> list[Row]:
    rows = []
    for product, sizes in PRODUCTS.items():
        for algorithm, name in ALGORITHMS.items():
            flags = [*sizes, "--layout", "block-cyclic", "--algorithm", algorithm]
            flags += ["--scale", scale] if "--shape" in sizes else []
            run = json_of([*launcher, cosma, "run", *flags, "--repeat", str(repeat)])
            per_node = math.ceil(run["ranks"] / run["nodes"])
            plan = json_of([cosma, "plan", *flags, "--ranks", str(run["ranks"]), "--ranks-per-node", str(per_node)])
            if any(plan[field] != run[field] for field in PLAN_FIELDS):
                sys.exit(
                    f"{product}, {name} ran another plan than `cosma plan` gives. Let the ranks fill one node after"
                    " another, and give them the same OMP_NUM_THREADS and COSMA_* variables as this script."
                )
            grid = "x".join(map(str, run["grid"]))
            rows.append(Row(f"{product} on {run['ranks']}", name, grid, plan["predicted_seconds"], run["seconds"]))
    return rows


def read_study(file: Path) -> dict[str, list[Row]]:
    """By cluster. Plans that were made blind to nodes are left out: their prediction is for another machine."""
    clusters: dict[str, list[Row]] = {}
    try:
        for run in json.loads(file.read_text(encoding="utf-8")):
            if run["algorithm"] in ALGORITHMS.values():
                product = f"{run['shape']} on {run['ranks']}, {run['layout']}"
                row = Row(product, run["algorithm"], run["grid"], run["predicted_seconds"], run["run_seconds"])
                clusters.setdefault(run["cluster"], []).append(row)
    except (OSError, ValueError, LookupError, TypeError) as error:
        sys.exit(f"{file} cannot be read as the study.json of simgrid/study.py: {error!r}")
    if not clusters:
        sys.exit(f"{file} holds no run")
    return clusters


def print_table(title: str, kind: str, rows: list[Row]) -> None:
    mean = geometric_mean(row.ratio for row in rows)
    print(f"{title}\n\n| product | algorithm | grid | predicted ms | {kind} ms | ratio | regret |\n|" + " --- |" * 7)
    far_off = 0
    for _, group in groupby(rows, lambda row: row.product):
        plans = list(group)
        for row in plans:
            stands_out = not mean / FAR_OFF <= row.ratio <= mean * FAR_OFF
            far_off += stands_out
            chosen = row.algorithm == "COSMA" and len(plans) > 1
            regret = f"{row.seconds / min(plan.seconds for plan in plans):.2f}" if chosen else ""
            print(
                f"| {row.product} | {row.algorithm} | {row.grid} | {row.predicted * 1e3:.2f} | {row.seconds * 1e3:.2f}"
                f" | {row.ratio:.2f}{' !' if stands_out else ''} | {regret} |"
            )
    ratios = [row.ratio for row in rows]
    print(
        f"\n{kind.capitalize()} over predicted: {min(ratios):.2f} to {max(ratios):.2f}, geometric mean {mean:.2f}."
        f" Marked with ! for being over {FAR_OFF} times from that mean: {far_off} of {len(rows)}.\n"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--launcher", metavar="COMMAND", help='measure under this, such as "mpirun -np 64"')
    parser.add_argument("--cosma", default="cosma", metavar="FILE", help="the command; default: that on the PATH")
    parser.add_argument("--repeat", type=int, default=5, help="calls, of which the median counts; default: %(default)s")
    parser.add_argument("--scale", default="1", help="multiplies the sizes of the four large shapes")
    parser.add_argument("--simulated", type=Path, metavar="JSON", help="the study.json of simgrid/study.py")
    arguments = parser.parse_args()
    if not arguments.launcher and not arguments.simulated:
        parser.error("give --launcher, --simulated, or both")

    if arguments.simulated:
        for cluster, rows in read_study(arguments.simulated).items():
            print_table(f"On the modelled cluster {cluster}, with the default prices", "simulated", rows)
    if arguments.launcher:
        rows = measure(arguments.cosma, shlex.split(arguments.launcher), arguments.repeat, arguments.scale)
        prices = os.environ.get("COSMA_PRICES") or "the default prices"
        print_table(f"On this machine, with {prices}", "measured", rows)


if __name__ == "__main__":
    main()
