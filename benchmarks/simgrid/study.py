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

import routines
import tables
from clusters import CLUSTERS, Cluster
from contests import GRIDS, IN_PLACE, Contest, hold_contest
from routines import RoutineCase, RoutineContest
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
# The routines of docs/scaling.md: cluster, ranks, order.
REPORTED_ROUTINES = (
    ("common", 64, 8192, list(routines.FLOPS)),
    ("common", 64, 32768, ["potrf"]),
    ("common", 256, 8192, list(routines.FLOPS)),
    ("common", 1024, 8192, ["potrf"]),
)
USUAL_ORDER = 8192
QUICK_ORDER = 700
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


def choose_routine_cases(arguments: argparse.Namespace) -> list[RoutineCase]:
    if arguments.ranks:
        orders = arguments.orders or [USUAL_ORDER]
        series = list(itertools.product(arguments.clusters, arguments.ranks, orders, [list(routines.FLOPS)]))
    else:
        series = [(CLUSTERS[name], ranks, order, names) for name, ranks, order, names in REPORTED_ROUTINES]
    cases = [
        RoutineCase(routine, cluster, ranks, order, BLOCKS["block-cyclic"])
        for routine in routines.FLOPS
        for cluster, ranks, order, names in series
        if routine in names and routine in arguments.routines and cluster in arguments.clusters
    ]
    if not cases:
        raise StudyError("no reported case of a routine fits these options: give --ranks")
    return cases


def study_routines(simulator: Simulator, arguments: argparse.Namespace) -> None:
    def hold(case: RoutineCase) -> RoutineContest:
        contest = routines.hold_routine_contest(simulator, case)
        where = f"{case.ranks} ranks of {case.cluster.name}"
        print(f"{case.routine} of order {case.order} on {where}: gain {contest.gain():.2f}", file=sys.stderr)
        return contest

    cases = choose_routine_cases(arguments)
    for routine in {case.routine for case in cases}:
        small = RoutineCase(routine, QUICK_CLUSTER, QUICK_RANKS, QUICK_ORDER, BLOCKS["block-cyclic"])
        routines.check_with_real_data(simulator, small)
    print("With real data and LAPACK, every routine gives the exact result, in the same simulated time.\n")
    with ThreadPoolExecutor(arguments.jobs) as pool:
        contests = list(pool.map(hold, cases))
    routines.print_results(contests)
    routines.save_results(contests, arguments.build / "routines.json")


def study_multiply(simulator: Simulator, arguments: argparse.Namespace) -> None:
    check_with_real_data(simulator)
    contests = hold_contests(simulator, choose_cases(arguments), arguments.jobs)
    tables.print_results(contests)
    tables.save_results(contests, arguments.build / "study.json")
    if arguments.images:
        import plots

        plots.draw([contest for contest in contests if contest.case.block != NATIVE], arguments.images)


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
    add("--quick", action="store_true", help=f"{QUICK_RANKS} ranks of a small cluster, and small sizes")
    add(
        "--clusters",
        type=parse_cluster,
        nargs="+",
        default=list(CLUSTERS.values()),
        metavar="CLUSTER",
        help=f"{', '.join(CLUSTERS)}, or ranks a node, threads, and the GB/s of a port and of a thread: 48,1,10,4",
    )
    add("--ranks", type=positive, nargs="+", metavar="P", help="default: the cases of docs/scaling.md")
    add("--routines", choices=["gemm", *routines.FLOPS], nargs="+", default=["gemm", *routines.FLOPS])
    add("--orders", type=positive, nargs="+", metavar="N", help=f"of all but gemm; default: {USUAL_ORDER}")
    add("--shapes", choices=SHAPES, nargs="+", default=list(SHAPES))
    add("--layouts", choices=BLOCKS, nargs="+", default=list(BLOCKS))
    add("--ticks", type=positive, default=50, help="of the clock in a round of a plan; default: %(default)s")
    add("--build", type=Path, default=SOURCE.parents[1] / "build-simgrid", metavar="FOLDER")
    add("--images", type=Path, metavar="FOLDER", help="draw the plots there")
    add("--jobs", type=positive, default=min(os.cpu_count() or 1, 8), help="default: %(default)s")
    arguments = parser.parse_args()
    if arguments.quick:
        arguments.clusters, arguments.ranks, arguments.orders = [QUICK_CLUSTER], [QUICK_RANKS], [2 * QUICK_ORDER]
    if arguments.orders and not arguments.ranks:
        parser.error("--orders needs --ranks")
    if arguments.images and "gemm" not in arguments.routines:
        parser.error("the plots show gemm, which --routines leaves out")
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
    if "gemm" in arguments.routines:
        study_multiply(simulator, arguments)
    if set(arguments.routines) != {"gemm"}:
        study_routines(simulator, arguments)


if __name__ == "__main__":
    try:
        main()
    except StudyError as error:
        sys.exit(f"study.py: {error}")
