"""Builds the engine against SMPI, and runs one multiply or routine at a time on a modelled cluster."""

import hashlib
import json
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from clusters import FLOPS_PER_THREAD, Cluster

SOURCE = Path(__file__).resolve().parent
NATIVE = 0  # in place of a block size

SMPI_OPTIONS = (
    "-no-privatize",  # the ranks share one copy of the program's variables
    "-quiet",
    "--log=root.thresh:error",
    "--cfg=contexts/stack-size:512",
    # Nothing but kernels.cpp and the network moves the clock, so results do not depend on the host.
    "--cfg=smpi/simulate-computation:no",
    "--cfg=smpi/test:0",
    "--cfg=smpi/wtime:0",
    # Plain max-min sharing of the links. SimGrid's default corrections describe TCP over Ethernet.
    "--cfg=network/model:CM02",
    "--cfg=network/crosstraffic:0",
    "--cfg=network/TCP-gamma:1e15",
    # No eager sends: SimGrid 3.32 searches a list of all those on their way whenever one arrives.
    "--cfg=smpi/send-is-detached-thresh:0",
    # The default sends every rank's value straight to one root.
    "--cfg=smpi/reduce:binomial",
)


class StudyError(Exception):
    pass


class Case(NamedTuple):
    cluster: Cluster
    ranks: int
    sizes: tuple[int, int, int]
    block: int

    def layout(self) -> str:
        return "native" if self.block == NATIVE else "block-cyclic"

    def flops_seconds(self) -> float:
        m, n, k = self.sizes
        return 2 * m * n * k / (self.ranks * self.cluster.threads * FLOPS_PER_THREAD)


class Result(NamedTuple):
    """Bytes and messages are the most that any rank, or node, receives; flops are those of all ranks."""

    run_seconds: float
    planning_seconds: float
    predicted_seconds: float
    blas_seconds: float  # these three are means over the ranks
    copy_seconds: float
    message_seconds: float
    flops: int
    wrong_elements: int
    rank_messages: int
    node_bytes: int
    node_touches_bytes: int
    grid: str
    schedule: str

    @property
    def seconds(self) -> float:
        """All ranks plan at once, before any data moves."""
        return self.planning_seconds + self.run_seconds


def output_of(*command: object) -> str:
    words = [str(word) for word in command]
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    try:
        done = subprocess.run(words, capture_output=True, text=True, env=environment)
    except FileNotFoundError:
        raise StudyError(f"{words[0]} is not installed") from None
    if done.returncode != 0:
        raise StudyError(f"{' '.join(words)}\nfailed:\n{done.stdout}{done.stderr}")
    return done.stdout


class Simulator:
    def __init__(self, folder: Path, jobs: int, ticks: int) -> None:
        output_of("cmake", "-S", SOURCE, "-B", folder, "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
        output_of("cmake", "--build", folder, "--parallel", jobs)
        self.ticks = ticks
        self.program = folder / "simulate.so"
        self.results = folder / "results" / hashlib.sha256(self.program.read_bytes()).hexdigest()[:16]
        self.results.mkdir(parents=True, exist_ok=True)

    def run(self, case: Case, algorithm: str, real_data: bool = False) -> Result:
        result = self.run_within(case, algorithm, 0, real_data)
        assert result is not None
        return result

    def run_within(self, case: Case, algorithm: str, seconds: float, real_data: bool = False) -> Result | None:
        """None as soon as it is certain to take longer than `seconds`, unless those are 0."""
        m, n, k = case.sizes
        figures = self.figures_of(case, "gemm", algorithm, real_data, seconds)
        if figures is None:
            return None
        result = Result(**figures)
        if result.flops != 2 * m * n * k:
            raise StudyError(f"{case}, {algorithm} was charged {result.flops} flops instead of {2 * m * n * k}")
        if result.wrong_elements != 0:
            raise StudyError(f"{case}, {algorithm} got {result.wrong_elements} elements of C wrong")
        return result

    def figures_of(self, case: Case, routine: str, algorithm: str, real_data: bool, seconds: float = 0) -> Any:
        m, n, k = case.sizes
        cluster = case.cluster
        request = {
            "routine": routine,
            "m": m,
            "n": n,
            "k": k,
            "block": case.block,
            "algorithm": algorithm,
            "real_data": int(real_data),
            "give_up_seconds": seconds,
            "ticks": self.ticks,
            "ranks_per_node": cluster.ranks_per_node,
            "threads": cluster.threads,
            "flops": FLOPS_PER_THREAD,
            "memory": cluster.memory * 1e9,
            "port": cluster.port * 1e9,
        }
        return json.loads(self.simulate(case, [f"{name}={value}" for name, value in request.items()]))

    def simulate(self, case: Case, arguments: list[str]) -> str:
        """What the program prints. It is run only if this very program has not been asked the same before."""
        options = ["-np", str(case.ranks), *SMPI_OPTIONS]
        description = case.cluster.platform(case.ranks)
        kept = self.results / hashlib.sha256(" ".join([description, *options, *arguments]).encode()).hexdigest()[:16]
        if kept.exists():
            return kept.read_text()

        with tempfile.TemporaryDirectory() as folder:
            platform, hosts = Path(folder, "platform.xml"), Path(folder, "hosts")
            platform.write_text(description)
            hosts.write_text(case.cluster.hosts(case.ranks))
            output = output_of("smpirun", "-platform", platform, "-hostfile", hosts, *options, self.program, *arguments)
        # SimGrid reports a deadlock, but does not fail.
        if not output.startswith(("{", "null")):
            raise StudyError(f"{' '.join(arguments)} did not finish on {case.ranks} ranks")
        kept.write_text(output)
        return output
