"""Naming a C wrapper is enough to choose an MPI."""

from pathlib import Path

from project import MPICC, ROOT, ProjectTest


class Launcher(ProjectTest):
    def summary(self, wrapper: Path, *flags: str) -> str:
        source = self.small_project("C", f"include({ROOT}/cmake/Mpi.cmake)\ncosma_print_parts()")
        return self.configure(source, f"-DMPI_C_COMPILER={wrapper}", *flags)

    def test_is_beside_the_wrapper(self) -> None:
        wrapper = self.script("mpi/bin/mpicc", f'exec {MPICC} "$@"')
        launcher = self.script("mpi/bin/mpirun", "exit 1")
        self.assertIn(f"Launcher: {launcher} ", self.summary(wrapper))

        chosen = self.script("srun", "exit 1")
        self.assertIn(f"Launcher: {chosen} ", self.summary(wrapper, f"-DMPIEXEC_EXECUTABLE={chosen}"))

    def test_is_found_through_links_as_on_debian(self) -> None:
        self.script("libexec/any_wrapper", f'exec {MPICC} "$@"')
        self.script("bin/mpiexec", "exit 1")
        launcher = self.script("bin/mpiexec.ours", "exit 1")
        for link, target in [
            ("bin/mpicc", "../mpi"),
            ("mpi", "bin/mpicc.ours"),
            ("bin/mpicc.ours", "../libexec/any_wrapper"),
        ]:
            (self.folder / link).symlink_to(target)
        self.assertIn(f"Launcher: {launcher} ", self.summary(self.folder / "bin/mpicc"))
