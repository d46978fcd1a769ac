"""cosma run, which checks its own result."""

from command import BAD_USAGE, FAILURE, CommandTest, cosma, report

SIZES = "--m 150 --n 131 --k 277"
ELEMENT_BYTES = {"float": 4, "double": 8, "complex-float": 8, "complex-double": 16}


class Run(CommandTest):
    def test_right_and_as_planned(self) -> None:
        for ranks, flags, scalars in [
            (1, SIZES, ""),
            (2, f"{SIZES} --type s --transa T --layout row-slabs --overlap off", "--alpha -2 --beta 3"),
            (3, f"{SIZES} --type c --transb C --layout column-slabs --objective volume", "--beta 1 --repeat 2"),
            (3, f"{SIZES} --layout native --objective volume --max-idle 0", ""),
            (4, f"{SIZES} --type z --transa C --transb T --layout native --algorithm summa", "--beta -1"),
            (4, f"{SIZES} --grid 3x1 --block 7x5 --memory 2MiB --transport one-sided", ""),
            (3, "--shape rpa --scale 0.25", ""),
            (4, "--m 1500 --k 600 --a-is-b --grid 2x2", ""),
            (2, "--m 200 --k 900 --a-is-b --type z --transa C --layout native", "--beta 2"),
        ]:
            with self.subTest(ranks=ranks, flags=flags):
                run = report(f"run {flags} {scalars}", ranks)
                self.assertTrue(run["right"])
                plan = report(f"plan --ranks {ranks} --layout {run['layout']['name']} {flags}")
                for field in ["grid", "ranks_used", "rounds", "workspace_bytes", "symmetric"]:
                    self.assertEqual(run[field], plan[field], field)
                self.assertEqual(run["bytes_per_rank"], plan["words_per_rank"] * ELEMENT_BYTES[run["type"]])

    def test_rpa_multiplies_one_triangle(self) -> None:
        run = report("run --shape rpa --m 272 --k 912", 2)
        self.assertEqual((run["n"], run["transa"], run["transb"], run["symmetric"]), (272, "N", "T", True))
        self.assertAlmostEqual(run["gflops"] * run["seconds"], 2 * 272 * 272 * 912 / 1e9)
        self.assertGreater(run["bytes_moved"], 0)

    def test_sums_too_long_for_single_precision(self) -> None:
        self.assertTrue(report("run --m 2 --k 1,500,000 --a-is-b --type c --transb C --alpha 7", 2)["right"])

    def test_nothing_to_multiply(self) -> None:
        for flags in ["--m 0 --n 5 --k 5", "--m 5 --n 5 --k 0 --beta 2"]:
            run = report(f"run {flags}", 2)
            self.assertEqual((run["right"], run["grid"]), (True, [0, 0, 0]))

    def test_text_and_log(self) -> None:
        done = cosma(f"run {SIZES} --transa T --beta -2 --log", 2)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(done.stderr.count("cosma: dgemm"), 1)
        for words in ["C = A^T B - 2 C", "m = 150", "of 2 ranks", "GFLOP/s", "moved", "right"]:
            self.assertEqual(done.stdout.count(words), 1, done.stdout)

    def test_failures_are_reported_once(self) -> None:
        self.assert_fails(cosma("run --m 2000000 --n 2000000 --k 1", 2), FAILURE, "not enough memory")
        self.assert_fails(cosma(f"run {SIZES} --memory 1KiB --max-idle 0", 2), FAILURE, "memory limit")
        self.assert_fails(cosma(f"run {SIZES}", 2, COSMA_TRANSPORT="pigeon"), BAD_USAGE, "COSMA_TRANSPORT")

    def test_another_launcher_is_named(self) -> None:
        """Such a launcher sets its variables, and this MPI, finding none of its own, starts alone."""
        first = cosma(f"run {SIZES}", SLURM_STEP_NUM_TASKS="3", SLURM_PROCID="0")
        self.assert_fails(first, FAILURE, "started 3 processes, but MPI made each a job of one rank")
        self.assertIn(report("info --scalapack none")["mpi_library"], first.stderr)
        second = cosma(f"run {SIZES}", SLURM_STEP_NUM_TASKS="3", SLURM_PROCID="1")
        self.assertEqual((first.stdout, second.stdout, second.stderr.count("cosma:")), ("", "", 0))

    def test_one_rank_within_a_larger_step_is_fine(self) -> None:
        self.assertTrue(report(f"run {SIZES}", 1, SLURM_STEP_NUM_TASKS="3")["right"])
        self.assertTrue(report(f"run {SIZES}", SLURM_STEP_NUM_TASKS="3", SLURM_PTY_PORT="1")["right"])
