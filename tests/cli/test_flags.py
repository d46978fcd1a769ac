"""Flags as people type them. `cosma plan` shows how they were read, without starting MPI."""

from __future__ import annotations

import re
from typing import Any

from command import BAD_USAGE, ROOT, CommandTest, cosma, report

SIZES = "plan --m 300 --n 300 --k 300 --ranks 6"
MIB = 1 << 20


def planned(*flags: str, **variables: str) -> Any:
    return report([*SIZES.split(), *flags], 0, **variables)


class Flags(CommandTest):
    def test_spellings_agree(self) -> None:
        for flag, spellings, field, expected in [
            ("--memory", ["1,024", "1,024 MiB", "1_048_576K"], "memory_limit_bytes", 1024 * MIB),
            ("--memory", ["512", "512MiB", "512M", "512 mib", " 512\r", "0.5GiB"], "memory_limit_bytes", 512 * MIB),
            ("--memory", ["unlimited", "UNLIMITED"], "memory_limit_bytes", None),
            ("--memory", ["auto", "", " "], "memory_limit_bytes", 64 * MIB),
            ("--k", ["16384", "16,384", "16_384", "016384", " 16384\r"], "k", 16384),
            ("-k", ["1,000,000", "1e6", "1E+06", "1M", "1,000k", "0.001G"], "k", 1000000),
            ("--k", ["1100.0", "+1100", "1.1e3", "1.1k", "1.1 K", "1,100."], "k", 1100),
            ("--type", ["z", "Z", "complex-double", "Complex_Double"], "type", "complex-double"),
            ("--shape", ["large-k", "largeK", "LARGE_K"], "shape", "large-k"),
            ("--transa", ["t", "T", "Transpose"], "transa", "T"),
            ("--algorithm", ["2.5d", "2.5D", "25d"], "algorithm", "2.5d"),
            ("--a-is-b", ["ON", "on", "1", "true"], "a_is_b", True),
            ("--a-is-b", ["OFF", "0", "false"], "a_is_b", False),
        ]:
            for text in spellings:
                with self.subTest(flag=flag, text=text):
                    self.assertEqual(planned(flag, text)[field], expected)

    def test_forms_of_a_flag(self) -> None:
        self.assertEqual(planned("--k=7")["k"], 7)
        self.assertEqual(planned("--memory=", "--k", "7")["k"], 7)
        self.assertTrue(planned("--a-is-b")["a_is_b"])
        self.assertFalse(planned("--a-is-b", "--a-is-b=off")["a_is_b"])
        self.assertEqual(planned("--max-idle", "0%")["ranks_used"], 6)
        layout = planned("--grid", "3 X 2", "--block", "16")["layout"]
        self.assertEqual((layout["name"], layout["grid"], layout["block"]), ("block-cyclic", [3, 2], [16, 16]))
        self.assertTrue(cosma([*SIZES.split(), "--json\r"]).stdout.startswith("{"))

    def test_flags_override_the_environment(self) -> None:
        self.assertEqual(planned(COSMA_CPU_MAX_MEMORY="32")["memory_limit_bytes"], 32 * MIB)
        self.assertEqual(planned("--memory", "8", COSMA_CPU_MAX_MEMORY="32")["memory_limit_bytes"], 8 * MIB)
        self.assertEqual(planned(COSMA_CPU_MAX_MEMORY=" Auto")["memory_limit_bytes"], 64 * MIB)
        self.assert_fails(cosma(SIZES, COSMA_CPU_MAX_MEMORY="lots"), BAD_USAGE, "COSMA_CPU_MAX_MEMORY")

    def test_nonsense_names_the_flag(self) -> None:
        for flag, texts in {
            "--m": ["-1", "1.5", "2,3", "0x10", "ten", "99999999999999999999", "1e-1", "1e-999", "1e999", "1e", "nan"],
            "--k": ["k", "1.0005k", "1e3k", "10kk", "10kb", "inf", "."],
            "--ranks": ["0", "2,000,000,000"],
            "--memory": ["lots", "0,250G", "12 parsecs", "-5"],
            "--grid": ["2", "0x3", "2x", "2x3x4"],
            "--block": ["0", "x"],
            "--scale": ["0", "nan", "2x"],
            "--max-idle": ["101", "%"],
            "--overlap": ["maybe"],
            "--type": ["int", "-"],
        }.items():
            for text in texts:
                with self.subTest(flag=flag, text=text):
                    self.assert_fails(cosma([*SIZES.split(), f"{flag}={text}"]), BAD_USAGE, f"{flag} is '{text}'")

    def test_requests_that_do_not_add_up(self) -> None:
        for arguments, words in [
            ("", "name a command"),
            ("multiply", "multiply"),
            (f"{SIZES} --colour red", "--colour"),
            ("plan --m 5 --n 5 --ranks 2", "--k is missing"),
            ("plan --shape flat", "--ranks is missing"),
            ("plan --shape flat,rpa --ranks 2", "one name"),
            (f"{SIZES} --scale 2", "--scale needs"),
            (f"{SIZES} --grid 3x3", "needs 9 ranks"),
            (f"{SIZES} --layout native --block 8", "need --layout block-cyclic"),
            (f"{SIZES} --a-is-b --n 7", "same matrix"),
            (f"{SIZES} --m 1,000,000,000,000 --n 1,000,000,000,000", "64 bits"),
        ]:
            with self.subTest(arguments=arguments):
                self.assert_fails(cosma(arguments), BAD_USAGE, words)

    def test_one_rank_speaks(self) -> None:
        self.assert_fails(cosma("run --m many", ranks=3), BAD_USAGE, "--m is 'many'")
        self.assertEqual(cosma("run --help", ranks=2).stdout.count("Usage:"), 1)

    def test_help_and_version_as_commands(self) -> None:
        for words, flags in [("help", "--help"), ("help plan", "plan --help"), ("version", "--version")]:
            with self.subTest(words=words):
                done = cosma(words)
                self.assertEqual((done.returncode, done.stdout), (0, cosma(flags).stdout))

    def test_scalars_may_be_written_as_reals(self) -> None:
        found = report("run --m 5 --n 5 --k 5 --alpha 1.0 --beta -2.", 1)
        self.assertEqual((found["alpha"], found["beta"], found["right"]), (1, -2, True))
        self.assert_fails(cosma("run --shape flat --alpha 0.5"), BAD_USAGE, "--alpha is '0.5', but must be a whole")

    def test_version(self) -> None:
        self.assertEqual(cosma("--version").stdout, f"cosma {report('info --scalapack none')['version']}\n")

    def test_manuals_list_every_flag(self) -> None:
        helps = "".join(cosma(f"{name} --help").stdout for name in ["", "run", "bench", "calibrate", "plan", "info"])
        flags = set(re.findall(r"--[a-z][a-z-]*", helps))
        self.assertGreater(len(flags), 20)
        for manual in ["cli/cosma.1", "docs/command.md"]:
            text = (ROOT / manual).read_text(encoding="utf-8").replace("\\-", "-")
            self.assertEqual(flags - set(re.findall(r"--[a-z][a-z-]*", text)), set(), manual)
