#!/usr/bin/env python3
"""Asks `cosma plan` about thousands of ranks, from block-cyclic layouts: the words a node, and the time to plan."""

import argparse
import json
import math
import random
import subprocess
from typing import Any

SHAPES = {
    "square": (16384, 16384, 16384),
    "large k": (17408, 17408, 3735552),
    "large m": (3735552, 17408, 17408),
}
GRIDS = [(32, 64), (48, 64), (64, 64), (50, 100), (64, 128), (96, 96), (108, 128), (128, 128), (128, 144)]
NODE_SIZES = [36, 40, 48, 56, 64, 72, 96, 112, 128]
PANEL_GRIDS = [(4, 4), (16, 16), (64, 64), (128, 128), (64, 256), (1, 16384), (16384, 1)]


def plan(cosma: str, sizes: tuple[int, int, int], grid: tuple[int, int], per_node: int, *flags: object) -> Any:
    m, n, k = sizes
    words = [cosma, "plan", "--json", "--m", m, "--n", n, "--k", k, "--ranks", grid[0] * grid[1]]
    words += ["--grid", f"{grid[0]}x{grid[1]}", "--ranks-per-node", per_node, *flags]
    return json.loads(subprocess.run([str(word) for word in words], capture_output=True, check=True).stdout)


def print_words(cosma: str, cases: int, seed: int) -> None:
    print(f"The words that the busiest node receives, over those that a node must touch, in {cases} cases a shape")
    chance = random.Random(seed)
    for name, sizes in SHAPES.items():
        ratios = []
        for _ in range(cases):
            grid, per_node, block = chance.choice(GRIDS), chance.choice(NODE_SIZES), chance.choice([32, 64, 128])
            transa, transb = chance.choices("NT", k=2)
            report = plan(cosma, sizes, grid, per_node, "--block", block, "--transa", transa, "--transb", transb)
            case = f"{transa}{transb} on {grid[0]}x{grid[1]} in blocks of {block}, {per_node} a node"
            ratios.append((report["words_per_node"] / report["words_a_node_touches"], case))
        mean = math.exp(sum(math.log(ratio) for ratio, _ in ratios) / cases)
        print(f"{name:8} mean {mean:.2f}, worst {max(ratios)[0]:.2f}: {max(ratios)[1]}")


def print_planning(cosma: str) -> None:
    node_sizes = [1, 32, 128]
    print(f"\nMicroseconds to plan an LU update of 500 x 500 x 64 a rank, with {node_sizes} ranks a node")
    for rows, cols in PANEL_GRIDS:
        sizes = (500 * rows, 500 * cols, 64)
        reports = [plan(cosma, sizes, (rows, cols), size, "--block", 64) for size in node_sizes]
        print(f"{rows:5} x {cols:<5}", *(f"{report['planning_seconds'] * 1e6:5.0f}" for report in reports))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cosma", default="cosma", help="the command; default: %(default)s")
    parser.add_argument("--cases", type=int, default=20, help="for each shape; default: %(default)s")
    parser.add_argument("--seed", type=int, default=1, help="default: %(default)s")
    arguments = parser.parse_args()
    if arguments.cases < 1:
        parser.error("--cases must be at least 1")
    print_words(arguments.cosma, arguments.cases, arguments.seed)
    print_planning(arguments.cosma)


if __name__ == "__main__":
    main()
