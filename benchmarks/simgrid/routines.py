"""Sets the routines of several steps against a blocked loop, and prints the results as Markdown."""

import json
from pathlib import Path
from typing import NamedTuple

from clusters import FLOPS_PER_THREAD, Cluster
from simulator import Case, Simulator, StudyError
from tables import print_rows

# As LAPACK counts them. trsm has as many right-hand sides as rows.
FLOPS = {
    "potrf": lambda n: n * (n + 1) * (2 * n + 1) // 6,
    "trtri": lambda n: n * (n * n + 2) // 3,
    "potri": lambda n: n * (n + 1) * (2 * n + 1) // 6 + n * (n * n + 2) // 3,
    "trsm": lambda n: n**3,
}
STAGES = {"product": "products", "copy": "copies", "local": "solves", "leaf": "leaves", "agreement": "agreeing"}


class RoutineCase(NamedTuple):
    routine: str
    cluster: Cluster
    ranks: int
    order: int
    block: int

    def flops(self) -> int:
        return int(FLOPS[self.routine](self.order))

    def flops_seconds(self) -> float:
        return self.flops() / (self.ranks * self.cluster.threads * FLOPS_PER_THREAD)


class RoutineResult(NamedTuple):
    """The fields that a multiply's Result has too mean the same."""

    run_seconds: float
    planning_seconds: float
    blas_seconds: float
    copy_seconds: float
    message_seconds: float
    flops: int
    discarded_flops: int
    wrong_elements: int
    rank_messages: int
    node_bytes: int
    stages: list[tuple[str, float]]  # the kind and the seconds of each, in turn

    @property
    def seconds(self) -> float:
        """All ranks plan at once, while no data moves."""
        return self.planning_seconds + self.run_seconds

    def steps(self) -> int:
        """Those in which ranks communicate."""
        return sum(kind in ("product", "copy", "agreement") for kind, _ in self.stages)

    def seconds_in(self, wanted: str) -> float:
        return sum(seconds for kind, seconds in self.stages if kind == wanted)


class RoutineContest(NamedTuple):
    case: RoutineCase
    cosma: RoutineResult
    loop: RoutineResult

    def gain(self) -> float:
        return self.loop.seconds / self.cosma.seconds


def run_routine(simulator: Simulator, case: RoutineCase, algorithm: str, real_data: bool = False) -> RoutineResult:
    square = Case(case.cluster, case.ranks, (case.order,) * 3, case.block)
    result = RoutineResult(**simulator.figures_of(square, case.routine, algorithm, real_data))
    if (flops := result.flops - result.discarded_flops) != case.flops():
        raise StudyError(f"{case}, {algorithm} was charged {flops} useful flops instead of {case.flops()}")
    if result.wrong_elements != 0:
        raise StudyError(f"{case}, {algorithm} got {result.wrong_elements} elements wrong")
    return result


def hold_routine_contest(simulator: Simulator, case: RoutineCase) -> RoutineContest:
    return RoutineContest(case, run_routine(simulator, case, "auto"), run_routine(simulator, case, "C"))


def check_with_real_data(simulator: Simulator, case: RoutineCase) -> None:
    """The simulator checks the result. Leaving the data out must then change no simulated figure."""
    real, folded = (run_routine(simulator, case, "auto", real_data) for real_data in (True, False))
    if real._replace(planning_seconds=0) != folded._replace(planning_seconds=0):
        raise StudyError(f"{case} differs with real data:\n{real}\n{folded}")


def print_results(contests: list[RoutineContest]) -> None:
    def first_cells(case: RoutineCase) -> list[str]:
        return [case.routine, case.cluster.name, f"{case.ranks:,}", f"{case.order:,}"]

    def figures(contest: RoutineContest) -> list[str]:
        case, result, loop = contest
        return [
            f"{result.seconds * 1e3:.1f}",
            f"{result.seconds / case.flops_seconds():.1f}",
            f"{result.seconds_in('leaf') / result.seconds:.0%}",
            f"{result.steps():,}",
            f"{result.node_bytes / 1e6:,.0f}",
            f"{loop.seconds * 1e3:.1f}",
            f"{loop.node_bytes / 1e6:,.0f}",
            f"{contest.gain():.2f}",
        ]

    def times(result: RoutineResult) -> list[str]:
        parts = (result.planning_seconds, *(result.seconds_in(kind) for kind in STAGES), result.blas_seconds)
        return [*(f"{seconds * 1e3:.1f}" for seconds in parts), f"{result.rank_messages:,}"]

    first_columns = ["routine", "cluster", "ranks", "n"]
    columns = ["ms", "over flops", "leaves", "steps", "MB"]
    print("The routines, and the blocked loop\n")
    print_rows(
        [*first_columns, *columns, "loop's ms", "its MB", "gain"],
        [first_cells(one.case) + figures(one) for one in contests],
    )
    print("\nWhere COSMA's time goes, in ms\n")
    print_rows(
        [*first_columns, "planning", *STAGES.values(), "mean in BLAS", "messages"],
        [first_cells(one.case) + times(one.cosma) for one in contests],
    )
    print()


def save_results(contests: list[RoutineContest], file: Path) -> None:
    runs = [
        {**one.case._asdict(), "cluster": one.case.cluster.name, "algorithm": algorithm, **result._asdict()}
        for one in contests
        for algorithm, result in (("COSMA", one.cosma), ("loop", one.loop))
    ]
    file.write_text(json.dumps(runs) + "\n")
