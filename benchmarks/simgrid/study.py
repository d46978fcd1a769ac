#!/usr/bin/env python3
"""Runs COSMA and its baselines under SimGrid's SMPI on modelled clusters. docs/scaling.md has the method.

Each result is kept in the build folder, so an interrupted study resumes where it stopped.
"""

import argparse
import importlib.util
import itertools
import math
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import tables
from clusters import CLUSTERS, Cluster
from contests import GRIDS, IN_PLACE, Contest, hold_contest
from simulator import NATIVE, SOURCE, Case, Simulator, StudyError

SHAPES = {
    "square": (8192, 8192, 8192),
    "large-k": (2176, 2176, 58368),
    "large-m": (58368, 2176, 2176),
    "flat": (32768, 32768, 512),
}
BLOCKS = {"block-cyclic": 64, "native": NATIVE}
# The cases of docs/scaling.md. The baselines of those left out send millions of messages, and take minutes to simulate.
REPORTED = (
    ("block-cyclic", "common", 256, list(SHAPES)),
    ("block-cyclic", "common", 4096, ["flat"]),
    ("block-cyclic", "crowded", 512, ["square", "large-m", "flat"]),
    ("block-cyclic", "crowded", 2048, ["large-m", "flat"]),
    ("block-cyclic", "threaded", 256, ["square", "large-m", "flat"]),
    ("native", "common", 160, list(SHAPES)),
    ("native", "threaded", 100, list(SHAPES)),
)
QUICK_CLUSTER = Cluster("small", ranks_per_node=6, threads=1, port=10, memory=4)
QUICK_RANKS = 30


def check_with_real_data(simulator: Simulator) -> None:
    """The simulator checks the product. Leaving the data out must then change no simulated figure."""
    for block, algorithms in ((16, ["auto", *IN_PLACE]), (NATIVE, ["auto", *GRIDS])):
        case = Case(QUICK_CLUSTER, QUICK_RANKS, (301, 259, 410), block)
        for algorithm in algorithms:
            real, folded = (simulator.run(case, algorithm, real_data) for real_data in (True, False))
            if real._replace(planning_seconds=0) != folded._replace(planning_seconds=0):
                raise StudyError(f"{case}, {algorithm} differs with real data:\n{real}\n{folded}")
            if algorithm in IN_PLACE and simulator.run_within(case, algorithm, folded.run_seconds * 1.01) is None:
                raise StudyError(f"{case}, {algorithm} was given up though it ends in time")
    print("With real data and BLAS, every algorithm gives the exact product, in the same simulated time.\n")


def choose_cases(arguments: argparse.Namespace) -> list[tuple[str, Case]]:
    def sizes_of(shape: str) -> tuple[int, int, int]:
        m, n, k = (size // (4 if arguments.quick else 1) for size in SHAPES[shape])
        return m, n, k

    if arguments.ranks:
        series = list(itertools.product(arguments.layouts, arguments.clusters, arguments.ranks, [list(SHAPES)]))
    else:
        series = [(layout, CLUSTERS[name], ranks, shapes) for layout, name, ranks, shapes in REPORTED]
    cases = [
        (shape, Case(cluster, ranks, sizes_of(shape), BLOCKS[layout]))
        for layout, cluster, ranks, shapes in series
        for shape in shapes
        if layout in arguments.layouts and cluster in arguments.clusters and shape in arguments.shapes
    ]
    if not cases:
        raise StudyError("no reported case fits these options: give --ranks")
    return cases


def hold_contests(simulator: Simulator, cases: list[tuple[str, Case]], jobs: int) -> list[Contest]:
    def hold(shape: str, case: Case) -> Contest:
        contest = hold_contest(simulator, shape, case)
        where = f"{case.ranks} ranks of {case.cluster.name}"
        print(f"{shape}, {case.layout()}, on {where}: gain {contest.gain():.2f}", file=sys.stderr)
        return contest

    cheapest_first = sorted(cases, key=lambda entry: entry[1].ranks)
    with ThreadPoolExecutor(jobs) as pool:
        contests = dict(zip(cheapest_first, pool.map(hold, *zip(*cheapest_first))))
    return [contests[entry] for entry in cases]


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not a whole number above 0")
    return int(text)


def parse_cluster(text: str) -> Cluster:
    if text in CLUSTERS:
        return CLUSTERS[text]
    try:
        ranks, threads, port, memory = text.split(",")
        if 0 < float(port) < math.inf and 0 < float(memory) < math.inf:
            return Cluster(text, positive(ranks), positive(threads), float(port), float(memory))
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text} is none of {', '.join(CLUSTERS)}, nor four positive numbers")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--quick", action="store_true", help=f"{QUICK_RANKS} ranks of a small cluster, and a quarter of each size")
    add(
        "--clusters",
        type=parse_cluster,
        nargs="+",
        default=list(CLUSTERS.values()),
        metavar="CLUSTER",
        help=f"{', '.join(CLUSTERS)}, or ranks a node, threads, and the GB/s of a port and of a thread: 48,1,10,4",
    )
    add("--ranks", type=positive, nargs="+", metavar="P", help="default: the cases of docs/scaling.md")
    add("--shapes", choices=SHAPES, nargs="+", default=list(SHAPES))
    add("--layouts", choices=BLOCKS, nargs="+", default=list(BLOCKS))
    add("--ticks", type=positive, default=50, help="of the clock in a round of a plan; default: %(default)s")
    add("--build", type=Path, default=SOURCE.parents[1] / "build-simgrid", metavar="FOLDER")
    add("--images", type=Path, metavar="FOLDER", help="draw the plots there")
    add("--jobs", type=positive, default=min(os.cpu_count() or 1, 8), help="default: %(default)s")
    arguments = parser.parse_args()
    if arguments.quick:
        arguments.clusters, arguments.ranks = [QUICK_CLUSTER], [QUICK_RANKS]
    if not arguments.ranks and any(cluster.name not in CLUSTERS for cluster in arguments.clusters):
        parser.error("a cluster of your own needs --ranks")
    if arguments.images and "block-cyclic" not in arguments.layouts:
        parser.error("the plots show block-cyclic layouts, which --layouts leaves out")
    if arguments.images and importlib.util.find_spec("matplotlib") is None:
        parser.error(f"the plots need matplotlib, which {sys.executable} does not have")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    print(f"Building in {arguments.build}", file=sys.stderr)
    simulator = Simulator(arguments.build.resolve(), arguments.jobs, arguments.ticks)
    check_with_real_data(simulator)
    contests = hold_contests(simulator, choose_cases(arguments), arguments.jobs)
    tables.print_results(contests)
    tables.save_results(contests, arguments.build / "study.json")
    if arguments.images:
        import plots

        plots.draw([contest for contest in contests if contest.case.block != NATIVE], arguments.images)


if __name__ == "__main__":
    try:
        main()
    except StudyError as error:
        sys.exit(f"study.py: {error}")
