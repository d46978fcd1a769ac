"""Prints the study's results as Markdown, and saves them for benchmarks/prediction.py."""

import json
from pathlib import Path
from statistics import geometric_mean

from contests import GRIDS, TOLERANCE, Contest
from simulator import NATIVE, Result

FIRST_COLUMNS = ["cluster", "ranks", "shape", "grid", "ms", "planning", "MB", "MB / D"]


def first_cells(contest: Contest) -> list[str]:
    ours = contest.cosma
    return [
        contest.case.cluster.name,
        f"{contest.case.ranks:,}",
        contest.shape,
        ours.grid,
        f"{ours.seconds * 1e3:.1f}",
        f"{ours.planning_seconds * 1e3:.1f}",
        f"{ours.node_bytes / 1e6:,.0f}",
        f"{ours.node_bytes / ours.node_touches_bytes:.2f}",
    ]


def print_rows(columns: list[str], rows: list[list[str]]) -> None:
    for cells in (columns, ["---"] * len(columns), *rows):
        print("| " + " | ".join(cells) + " |")


def print_table(columns: list[str], rows: list[list[str]], contests: list[Contest]) -> None:
    print_rows(columns, rows)
    gains = [contest.gain() for contest in contests]
    print(
        f"\nGain over the best baseline: {min(gains):.2f} to {max(gains):.2f},"
        f" geometric mean {geometric_mean(gains):.2f}, arithmetic mean {sum(gains) / len(gains):.2f}.\n"
    )


def print_block_cyclic(contests: list[Contest]) -> None:
    print("From block-cyclic layouts\n")
    rows = []
    for contest in contests:
        ((name, baseline),) = contest.baselines.items()
        figures = [f"{baseline.seconds * 1e3:.1f}", f"{baseline.node_bytes / 1e6:,.0f}", f"{contest.gain():.2f}"]
        rows.append([*first_cells(contest), name, *figures])
    print_table([*FIRST_COLUMNS, "baseline", "its ms", "its MB", "gain"], rows, contests)


def print_native(contests: list[Contest]) -> None:
    print("From native layouts, with each baseline's time as a multiple of COSMA's\n")
    rows = [
        first_cells(contest) + [f"{other.seconds / contest.cosma.seconds:.2f}" for other in contest.baselines.values()]
        for contest in contests
    ]
    print_table([*FIRST_COLUMNS, *GRIDS.values()], rows, contests)


def describe(result: Result) -> str:
    return (
        f"{result.planning_seconds * 1e3:.1f} ms to plan and {result.run_seconds * 1e3:.1f} to run"
        f" ({result.predicted_seconds * 1e3:.1f} predicted): BLAS {result.blas_seconds * 1e3:.1f},"
        f" copies {result.copy_seconds * 1e3:.1f}, messages {result.message_seconds * 1e3:.1f}, and the rest idle\n"
        f"    {result.grid}, {result.schedule}; {result.node_bytes / 1e6:,.0f} MB a node,"
        f" {result.rank_messages} messages a rank"
    )


def print_losses(contests: list[Contest]) -> None:
    losses = [contest for contest in contests if contest.lost()]
    print(f"COSMA is over {TOLERANCE - 1:.0%} behind a baseline in {len(losses)} of {len(contests)} cases.")
    for contest in losses:
        case = contest.case
        name, winner = min(contest.baselines.items(), key=lambda baseline: baseline[1].seconds)
        print(f"\n{contest.shape}, {case.layout()}, on {case.ranks} ranks of {case.cluster.name}")
        print(f"  COSMA: {describe(contest.cosma)}\n  {name}: {describe(winner)}")


def print_results(contests: list[Contest]) -> None:
    if block_cyclic := [contest for contest in contests if contest.case.block != NATIVE]:
        print_block_cyclic(block_cyclic)
    if native := [contest for contest in contests if contest.case.block == NATIVE]:
        print_native(native)
    print_losses(contests)


def save_results(contests: list[Contest], file: Path) -> None:
    runs = [
        {
            "cluster": contest.case.cluster.name,
            "ranks": contest.case.ranks,
            "shape": contest.shape,
            "layout": contest.case.layout(),
            "algorithm": algorithm,
            **result._asdict(),
        }
        for contest in contests
        for algorithm, result in {"COSMA": contest.cosma, **contest.baselines}.items()
    ]
    file.write_text(json.dumps(runs, indent=1) + "\n")
