"""benchmarks/plot_peers.py, on made-up outputs of the referee. Run it with benchmarks/ in PYTHONPATH."""

import sys
import tempfile
import unittest
from pathlib import Path
from unittest.mock import patch

import plot_peers
from plot_peers import REFEREE, Case, lower_bound_mb, read_cases


class PlotPeers(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def output(self, cases: str, theirs: float, ours: float, verdict: str = "right") -> str:
        path = self.folder / f"{cases}-{theirs}-{ours}-{verdict}"
        lines = [
            f"{case.name} {library} {verdict} first_s=1 over_limit={value} wire_mb={value}"
            for case in read_cases(REFEREE / f"{cases}.cases")
            for library, value in [("scalapack", theirs), ("cosma", ours)]
        ]
        path.write_text("\n".join(["a warning from MPI", *lines]), encoding="utf-8")
        return str(path)

    def plot(self, speed: list[str], *more: str) -> str:
        svg = self.folder / "peers.svg"
        others = ["--speed-mkl", self.output("speed", 1.61, 1.07), "--wire", self.output("nodes", 333, 111)]
        with patch.object(sys, "argv", ["plot_peers.py", "--speed", *speed, *others, *more, "-o", str(svg)]):
            plot_peers.main()
        return svg.read_text(encoding="utf-8")

    def test_draws_the_medians_of_the_large_cases(self) -> None:
        runs = [self.output("speed", 1.83, ours) for ours in (1.99, 1.01, 1.13)]
        svg = self.plot(runs, "--wire-mkl", self.output("nodes", 222, 117))
        for shown in ["1.83", "1.13", "1.61", "1.07", "333", "222", "111", "large-k"]:
            self.assertIn(f">{shown}<", svg)
        for hidden in ["1.99", "1.01", "117", "tiny"]:
            self.assertNotIn(f">{hidden}<", svg)

    def test_refuses_what_is_wrong_or_was_not_measured(self) -> None:
        for run, cause in [
            (self.output("speed", 2, 1, "WRONG"), "scalapack is wrong on square"),
            (self.output("speed", 2, float("nan")), "no over_limit for cosma on square"),
            (self.output("nodes", 2, 1), "no over_limit for scalapack on complex"),
            (str(self.folder / "absent"), "No such file"),
        ]:
            with self.subTest(cause), self.assertRaisesRegex(SystemExit, cause):
                self.plot([run])

    def test_the_bound_is_what_the_best_grid_moves(self) -> None:
        # In millions of words: B to 3 more nodes; two faces twice on 2 x 2 x 1; all three twice on 2 x 2 x 2.
        for sizes, nodes, words in [([8000, 1000, 1000], 4, 3), ([4000, 4000, 1000], 4, 8), ([1000] * 3, 8, 3)]:
            self.assertAlmostEqual(lower_bound_mb(Case("", sizes, 8, False), nodes), 8 * words)


if __name__ == "__main__":
    unittest.main()
