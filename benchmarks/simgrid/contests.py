"""Sets COSMA against its baselines in one case."""

from typing import NamedTuple

from simulator import NATIVE, Case, Result, Simulator

GRIDS = {"summa": "SUMMA", "2.5d": "2.5D", "carma": "CARMA"}
IN_PLACE = ("A", "B", "C")
TOLERANCE = 1.03  # COSMA loses a case if it takes over so many times a baseline's time


class Contest(NamedTuple):
    shape: str
    case: Case
    cosma: Result
    baselines: dict[str, Result]

    def gain(self) -> float:
        return min(baseline.seconds for baseline in self.baselines.values()) / self.cosma.seconds

    def lost(self) -> bool:
        return not self.gain() * TOLERANCE >= 1


def best_in_place(simulator: Simulator, case: Case) -> dict[str, Result]:
    """The fastest of leaving A, B or C with its owners. The largest is likeliest, so the others can be cut short."""
    m, n, k = case.sizes
    words = {"C": m * n, "A": m * k, "B": k * n}
    best, *others = sorted(words, key=lambda matrix: -words[matrix])
    result = simulator.run(case, best)
    for matrix in others:
        other = simulator.run_within(case, matrix, result.seconds)
        if other is not None and other.seconds < result.seconds:
            best, result = matrix, other
    return {f"{best} in place": result}


def hold_contest(simulator: Simulator, shape: str, case: Case) -> Contest:
    if case.block == NATIVE:
        baselines = {name: simulator.run(case, algorithm) for algorithm, name in GRIDS.items()}
    else:
        baselines = best_in_place(simulator, case)
    return Contest(shape, case, simulator.run(case, "auto"), baselines)
