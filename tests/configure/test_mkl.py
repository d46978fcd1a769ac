"""The layers of MKL that are chosen. Only their names matter here, so they are empty files."""

from __future__ import annotations

import os
import re

from project import ROOT, ProjectTest

LAYERS = ["intel_lp64", "intel_ilp64", "gf_lp64", "gf_ilp64", "intel_thread", "gnu_thread", "sequential", "core"]
BODY = f"""include({ROOT}/cmake/Mkl.cmake)
    cosma_find_blas()
    get_target_property(linked BLAS::BLAS INTERFACE_LINK_LIBRARIES)
    message("<${{linked}}>")"""


class Layers(ProjectTest):
    def chosen(self, *flags: str) -> list[str]:
        source = self.small_project("C", BODY)
        output = self.configure(source, "-UBLA_*", *flags, MKLROOT=str(self.folder / "mkl"), BLA_VENDOR="")
        return re.findall(r"(?:libmkl_|-l(?!pthread|m\b|dl))(\w+)", output[output.index("<") : output.index(">")])

    def test_suit_gcc(self) -> None:
        if os.environ["TEST_C_COMPILER_ID"] != "GNU":
            self.skipTest("the compiler is not GCC")
        for layer in LAYERS:
            self.write(f"mkl/lib/intel64/libmkl_{layer}.so", "")
        for flags, expected in [
            ([], ["gf_lp64", "gnu_thread", "core", "gomp"]),
            (["-DBLA_VENDOR=Intel10_64ilp"], ["gf_ilp64", "gnu_thread", "core", "gomp"]),
            (["-DBLA_SIZEOF_INTEGER=8"], ["gf_ilp64", "gnu_thread", "core", "gomp"]),
            (["-DBLA_VENDOR=Intel10_64lp_seq"], ["gf_lp64", "sequential", "core"]),
            (["-DBLAS_LIBRARIES=-lmine"], ["mine"]),
        ]:
            with self.subTest(flags=flags):
                self.assertEqual(self.chosen(*flags), expected)
