"""--routine, for cosma run and cosma bench."""

from __future__ import annotations

import re
from typing import Any

from command import BAD_USAGE, CommandTest, cosma, report

OBLONG, SQUARE, DEEP = "--m 70 --n 45", "--n 70", "--n 45 --k 70"

# Each routine, and its multiply-adds.
CALLS = [
    (f"gemmt {DEEP} --uplo U --transb T --beta 2", 45 * 45 * 70 / 2),
    (f"symm {OBLONG} --type c --side R --alpha -2", 70 * 45 * 45),
    (f"hemm {OBLONG} --uplo U --beta 1", 70 * 70 * 45),
    (f"syrk {DEEP} --type s --transa T --beta -1", 45 * 45 * 70 / 2),
    (f"herk {DEEP} --uplo U --alpha 3 --beta 2", 45 * 45 * 70 / 2),
    (f"syr2k {DEEP} --type z --uplo U", 45 * 45 * 70),
    (f"her2k {DEEP} --type c --transa C --alpha 2 --beta 3", 45 * 45 * 70),
    (f"trmm {OBLONG} --side R --transa T --diag U --alpha 2", 70 * 45 * 45 / 2),
    (f"trsm {OBLONG} --type c --uplo U --transa C --alpha 3", 70 * 70 * 45 / 2),
    (f"geadd {OBLONG} --alpha 2 --beta -1", 0),
    (f"tran {OBLONG} --type z --transa C", 0),
    (f"tradd {OBLONG} --uplo U --transa T --beta 2", 0),
    (f"potrf {SQUARE} --type z --uplo U", 70**3 / 6),
    (f"potrs {OBLONG} --type s", 70 * 70 * 45),
    (f"potri {SQUARE} --type c", 70**3 / 3),
    (f"trtri {SQUARE} --diag U", 70**3 / 6),
]


class Routines(CommandTest):
    def report_with_lapack(self, arguments: str, ranks: int) -> Any:
        try:
            return report(arguments, ranks)
        except AssertionError as failure:
            if re.search(r"without LAPACK|no LAPACK", str(failure)):
                self.skipTest("COSMA was built without LAPACK")
            raise

    def test_each_is_right_in_both_libraries(self) -> None:
        has_scalapack = report("info")["scalapack_file"] is not None
        for flags, products in CALLS:
            with self.subTest(flags=flags):
                bench = self.report_with_lapack(f"bench --routine {flags} --block 8 --repeat 2", 2)
                (case,) = bench["cases"]
                self.assertEqual((case["routine"], bench["right"]), (flags.split()[0], True))
                flops = products * (8 if "complex" in case["type"] else 2)
                self.assertAlmostEqual(case["cosma"]["gflops"] * case["cosma"]["seconds"] * 1e9, flops, places=3)
                if case["routine"] != "gemmt":
                    self.assertEqual(case["scalapack"] is not None, has_scalapack)

    def test_no_routine_is_left_out(self) -> None:
        listed = cosma("run --routine gemv").stderr.split("one of ")[1].split(" (")[0].split(", ")
        self.assertEqual(listed, ["gemm", *(flags.split()[0] for flags, _ in CALLS)])

    def test_run_on_other_layouts(self) -> None:
        run = report(f"run --routine TRSM {OBLONG} --side right --diag unit --layout row-slabs --repeat 2", 3)
        self.assertEqual([run[field] for field in ["side", "uplo", "diag", "k", "right"]], ["R", "L", "U", 45, True])
        run = self.report_with_lapack("run --routine potri --m 70 --uplo upper --block 7x5", 3)
        self.assertEqual((run["n"], run["uplo"], "side" in run, run["right"]), (70, "U", False, True))

    def test_text(self) -> None:
        text = cosma(f"run --routine syrk {DEEP}", 1).stdout
        self.assertIn("syrk in double, with uplo = L, transa = N, n = 45, k = 70, alpha = 1, beta = 0\n", text)
        text = cosma("bench --routine tradd --diag U --scale 0.01 --repeat 1", 2).stdout
        self.assertRegex(text, r"GB/s +/limit\nsquare +31 x 31 .*\nlarge-m .*\nflat .*\ngeometric mean")
        self.assertIn("Every result is right", text)

    def test_flags_that_do_not_apply(self) -> None:
        for flags, words in [
            ("--shape flat --uplo U", "--uplo does not apply to gemm"),
            ("--routine potrf --alpha 2", "--alpha does not apply to potrf, which takes --uplo and --n"),
            ("--routine syrk --side L", "--side does not apply"),
            ("--routine syr2k --transb T", "--transb does not apply"),
            ("--routine symm --diag U", "--diag does not apply"),
            ("--routine trsm --k 5", "--k does not apply"),
            ("--routine trmm --beta 1", "--beta does not apply"),
            ("--routine syrk --a-is-b", "--a-is-b is for gemm"),
            ("--routine trsm --layout native", "--layout native is for gemm"),
            ("--routine herk --type d", "for a real one, use syrk"),
            ("--routine herk --transa T", "must be N or C"),
            ("--routine syrk --type z --transa C", "must be N or T"),
            ("--routine tran --transa N", "must be T or C"),
            ("--routine potrf --m 5 --n 6", "is square"),
            ("--routine trsm --side R --shape flat", "which takes square, large-m"),
        ]:
            with self.subTest(flags=flags):
                self.assert_fails(cosma(f"run {flags}"), BAD_USAGE, words)
        self.assert_fails(cosma("run --routine syrk --k 5", 1), BAD_USAGE, "--n is missing: give --n and --k,")

    def test_blocks_that_scalapack_refuses(self) -> None:
        if report("info")["scalapack_file"] is None:
            self.skipTest("no ScaLAPACK for this MPI")
        self.assert_fails(cosma("bench --routine potrf --n 9 --block 2x3", 2), BAD_USAGE, "needs a square --block")
