"""With a fault preloaded, the command must notice."""

import json
import os
from pathlib import Path

from command import FAILURE, WRONG_RESULT, CommandTest, cosma, report

FAULTY = os.environ["TEST_FAULTY_BLAS"]
BARE_HOST = os.environ["TEST_BARE_HOST"]
SIZES = "--m 60 --n 70 --k 80"


class Faults(CommandTest):
    def setUp(self) -> None:
        if report("info")["blas_file"] is None:
            self.skipTest("the BLAS is linked statically")

    def test_info_shows_the_preloaded_blas(self) -> None:
        self.assertTrue(Path(report("info", LD_PRELOAD=FAULTY)["blas_file"]).samefile(FAULTY))

    def test_preloading_alone_does_no_harm(self) -> None:
        self.assertTrue(report(f"run {SIZES}", 2, LD_PRELOAD=FAULTY)["right"])

    def test_run_notices_one_wrong_element(self) -> None:
        for flags, error in [
            (SIZES, "1"),
            (SIZES, "1e-9"),
            (SIZES, "nan"),
            ("--m 3 --n 3 --k 2,000,000 --type s", "1"),
        ]:
            with self.subTest(flags=flags, error=error):
                done = cosma(f"run {flags} --json", 2, LD_PRELOAD=FAULTY, TEST_BLAS_ERROR=error)
                self.assert_fails(done, WRONG_RESULT, "the product is wrong")
                self.assertFalse(json.loads(done.stdout[: done.stdout.rindex("}") + 1])["right"])

    def test_bench_notices(self) -> None:
        done = cosma(f"bench {SIZES} --repeat 1", 2, LD_PRELOAD=FAULTY, TEST_BLAS_ERROR="1")
        self.assert_fails(done, WRONG_RESULT, "the product is wrong")
        self.assertIn("WRONG", done.stdout)


class FaultyRoutines(CommandTest):
    def test_run_notices_one_wrong_element(self) -> None:
        if os.environ["TEST_SHARED"] != "1":
            self.skipTest("libcosma is linked statically")
        preload = os.environ["TEST_FAULTY_ROUTINES"]
        syrk, trsm = "run --routine syrk --n 9 --k 5", "run --routine trsm --m 9 --n 5"
        self.assertTrue(report(syrk, 1, LD_PRELOAD=preload)["right"])
        # Element 9 lies in the triangle that syrk must not touch.
        for flags, element, error in [(syrk, "8", "1"), (syrk, "9", "1"), (trsm, "44", "0.25"), (trsm, "0", "nan")]:
            with self.subTest(flags=flags, element=element):
                done = cosma(flags, 1, LD_PRELOAD=preload, TEST_ELEMENT=element, TEST_ERROR=error)
                self.assert_fails(done, WRONG_RESULT, "the result is wrong")


class Host(CommandTest):
    def test_a_local_failure_on_one_rank_ends_the_job(self) -> None:
        if os.environ["TEST_SHARED"] != "1":
            self.skipTest("libcosma is linked statically")
        done = cosma(f"run {SIZES}", 2, LD_PRELOAD=os.environ["TEST_FAILING_RANK"])
        self.assert_fails(done, FAILURE, "rank 1 has no memory")

    def test_only_multiplying_starts_mpi(self) -> None:
        self.assertEqual(cosma(f"run {SIZES}", LD_PRELOAD=BARE_HOST).returncode, 99)
        for arguments in [f"plan {SIZES} --ranks 4", "info --scalapack none", "run --help"]:
            for variable in ["PMI_RANK", "PMIX_RANK"]:
                for rank in [0, 1]:
                    with self.subTest(arguments=arguments, variable=variable, rank=rank):
                        done = cosma(arguments, 0, LD_PRELOAD=BARE_HOST, **{variable: str(rank)})
                        self.assertEqual((done.returncode, bool(done.stdout)), (0, rank == 0))

    def test_a_library_without_a_file_is_null(self) -> None:
        info = report("info --scalapack none", LD_PRELOAD=BARE_HOST)
        self.assertEqual((info["mpi_file"], info["blas_file"]), (None, None))
        self.assertEqual(cosma("info --scalapack none", LD_PRELOAD=BARE_HOST).stdout.count("linked into"), 2)
