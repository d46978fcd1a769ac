"""cosma bench and cosma info."""

import os
import statistics
import tempfile
from pathlib import Path

from command import BAD_USAGE, CommandTest, cosma, report

SMALL = "bench --scale 0.03 --repeat 2"


class Bench(CommandTest):
    def test_all_shapes_without_scalapack(self) -> None:
        bench = report(f"{SMALL} --scalapack none", 2)
        self.assertEqual([case["shape"] for case in bench["cases"]], ["square", "large-k", "large-m", "flat", "rpa"])
        self.assertTrue(bench["right"])
        self.assertEqual([case["scalapack"] for case in bench["cases"]], [None] * 5)
        mean = statistics.geometric_mean(case["cosma"]["over_limit"] for case in bench["cases"])
        self.assertAlmostEqual(bench["mean_over_limit"]["cosma"], mean)

    def test_beside_scalapack(self) -> None:
        if report("info")["scalapack_file"] is None:
            self.skipTest("no ScaLAPACK for this MPI")
        # Netlib's Cblacs_gridmap leaks on a rank outside the grid.
        flags = "--shape flat,rpa --type z --transb C --beta 1 --grid 2x1"
        bench = report(f"{SMALL} {flags}", 3, ASAN_OPTIONS="detect_leaks=0")
        self.assertEqual([case["scalapack"]["right"] for case in bench["cases"]], [True, True])
        done = cosma("bench --m 40 --n 50 --k 60 --repeat 1", 2)
        self.assertIn("[1/1] custom .", done.stderr)
        self.assertRegex(done.stdout, r"ScaLAPACK .* speed-up\ncustom +40 x 50 x 60 ")

    def test_scalapack_for_another_mpi_is_never_used(self) -> None:
        foreign = os.environ["TEST_FOREIGN_SCALAPACK"]
        self.assert_fails(cosma([*SMALL.split(), "--scalapack", foreign], 2), BAD_USAGE, "built for another MPI")
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "libscalapack.so").symlink_to(foreign)
            path = os.pathsep.join(filter(None, [folder, os.environ.get("LD_LIBRARY_PATH")]))
            bench = report(f"{SMALL} --shape square", 2, LD_LIBRARY_PATH=path)
        self.assertNotIn("foreign", bench["scalapack_file"] or "")

    def test_refusals(self) -> None:
        self.assert_fails(cosma(f"{SMALL} --scalapack /no/such.so", 2), BAD_USAGE, "/no/such.so")
        self.assert_fails(cosma("bench --m 0 --n 5 --k 5", 1), BAD_USAGE, "from 1 to")
        self.assertIn("has no psgemm_", cosma(["info", "--scalapack", os.environ["TEST_FAULTY_BLAS"]]).stdout)

    def test_info_names_real_files(self) -> None:
        info, text = report("info"), cosma("info").stdout
        for file in filter(None, [info["mpi_file"], info["blas_file"]]):
            self.assertIn(file, text)
            self.assertFalse(Path(file).is_symlink())
        self.assertTrue(Path(info["mpi_file"]).is_file())
        self.assertIn("MPI", info["mpi_library"])
