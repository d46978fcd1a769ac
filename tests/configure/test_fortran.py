"""A broken Fortran tool costs only what needs it."""

import os

from project import MPICC, ROOT, ProjectTest

FORTRAN = os.environ["TEST_FORTRAN"]


class BrokenTools(ProjectTest):
    def summary(self, *flags: str, succeeds: bool = True) -> str:
        rest = [f"-DMPI_C_COMPILER={MPICC}", "-DBUILD_TESTING=OFF", "-DCOSMA_WITH_R=OFF"]
        return self.configure(ROOT, *rest, *flags, succeeds=succeeds)

    def needs_fortran(self) -> None:
        if not FORTRAN:
            self.skipTest("this build has no Fortran")

    def wrapper_flags(self, compile_flags: str, link_flags: str) -> list[str]:
        answers = f"-showme:compile) echo {compile_flags};; -showme:link) echo {link_flags};; *) exit 1;;"
        wrapper = self.script("bin/mpifort", f"case $1 in {answers} esac")
        return [f"-DCMAKE_Fortran_COMPILER={FORTRAN}", f"-DMPI_Fortran_COMPILER={wrapper}"]

    def test_compiler_that_does_not_run(self) -> None:
        compiler = f"-DCMAKE_Fortran_COMPILER={self.script('f95', 'exit 1')}"
        self.assertIn("Fortran: left out, no working Fortran compiler", self.summary(compiler))
        demanded = self.summary(compiler, "-DCOSMA_WITH_FORTRAN=ON", succeeds=False)
        self.assertIn("COSMA_WITH_FORTRAN is ON, but no working Fortran compiler", demanded)

    def test_compiler_that_rejects_the_module(self) -> None:
        self.needs_fortran()
        old = self.script("f95", f'case "$*" in *cosma_c.f90*) exit 1;; esac\nexec {FORTRAN} "$@"')
        self.assertIn(f"Fortran: left out, {old} cannot compile", self.summary(f"-DCMAKE_Fortran_COMPILER={old}"))

    def test_wrapper_whose_folders_are_gone(self) -> None:
        self.needs_fortran()
        summary = self.summary(*self.wrapper_flags(f"-I{self.folder}/gone", "-lm"))
        self.assertIn("Fortran: yes", summary)
        self.assertIn("MPI for Fortran: left out, no working Fortran wrapper", summary)


class AnotherMpi(ProjectTest):
    def test_is_told_by_its_libraries(self) -> None:
        ours, theirs, shared = (self.write(name, "") for name in ["a/libmpi.so", "b/libmpi.so", "libhwloc.so"])
        (self.folder / "libmpi.so").symlink_to(ours)
        body = f"""include({ROOT}/cmake/FortranProbe.cmake)
            set(MPI_C_LIBRARIES {ours} {shared})
            cosma_is_another_mpi("{theirs};{shared}" foreign)
            cosma_is_another_mpi("{theirs.with_name("libmpifort.so")};{self.folder}/libmpi.so" linked)
            cosma_is_another_mpi("" built_in)
            message("foreign=${{foreign}} linked=${{linked}} built_in=${{built_in}}")"""
        self.assertIn("foreign=TRUE linked=FALSE built_in=FALSE", self.configure(self.small_project("NONE", body)))
