import os
import pathlib

from spack.package import (
    EnvironmentModifications,
    LibraryList,
    SkipTest,
    conflicts,
    depends_on,
    find_libraries,
    join_path,
    license,
    variant,
    version,
    which,
)
from spack_repo.builtin.build_systems.cmake import CMakePackage


class Cosma(CMakePackage):
    """Distributed matrix multiplication over MPI, with drop-ins for level-3 PBLAS and Cholesky.
    An independent implementation of the COSMA algorithm, not eth-cscs/COSMA."""

    # The clone that holds this recipe. package_attributes in packages.yaml can name another.
    git = pathlib.Path(__file__).resolve().parents[6].as_uri()

    license("BSD-3-Clause")

    version("main", branch="main")

    variant("shared", default=True, description="Build shared libraries")
    variant("openmp", default=True, description="Pack with threads")
    variant("scalapack", default=True, description="Build the drop-ins for ScaLAPACK's routines")
    variant("cli", default=True, description="Build the cosma command")
    variant("fortran", default=True, description="Build the Fortran module")
    variant("r", default=False, when="+shared", description="Build the R package")
    variant("julia", default=False, when="+shared", description="Put the Julia package on Julia's load path")
    # Spack's cp2k names these two, and the solver refuses a variant that a package does not define.
    variant("cuda", default=False, description="Not supported")
    variant("rocm", default=False, description="Not supported")
    conflicts("+cuda", msg="This COSMA runs on CPUs only")
    conflicts("+rocm", msg="This COSMA runs on CPUs only")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("fortran", type="build", when="+fortran")
    depends_on("cmake@3.20:", type="build")
    depends_on("pkgconfig", type=("build", "run"))
    depends_on("mpi@3:")
    depends_on("blas")
    depends_on("lapack")
    depends_on("scalapack", when="+scalapack")
    depends_on("cli11@2.1:", type="build", when="+cli")
    depends_on("nlohmann-json@3.9:", type="build", when="+cli")
    depends_on("swig@4.1:", type="build", when="+r")
    depends_on("r", type=("build", "link", "run"), when="+r")
    depends_on("r-rmpi", type=("build", "run"), when="+r")
    depends_on("julia", type="run", when="+julia")

    @property
    def libs(self) -> LibraryList:
        names = ["libcosma_prefixed_pxgemm", "libcosma"] if self.spec.satisfies("+scalapack") else ["libcosma"]
        return find_libraries(names, root=self.prefix, shared=self.spec.satisfies("+shared"), recursive=True)

    def cmake_args(self) -> "list[str]":
        return [
            self.define("BUILD_TESTING", False),
            self.define("MPI_C_COMPILER", self.spec["mpi"].mpicc),
            self.define("BLAS_LIBRARIES", self.spec["blas"].libs.joined(";")),
            self.define("LAPACK_LIBRARIES", self.spec["lapack"].libs.joined(";")),
            self.define("COSMA_WITH_LAPACK", True),
            self.define_from_variant("BUILD_SHARED_LIBS", "shared"),
            self.define_from_variant("COSMA_WITH_OPENMP", "openmp"),
            self.define_from_variant("COSMA_WITH_SCALAPACK", "scalapack"),
            self.define_from_variant("COSMA_WITH_CLI", "cli"),
            self.define_from_variant("COSMA_WITH_FORTRAN", "fortran"),
            self.define("COSMA_WITH_R", self.spec.satisfies("+r")),
        ]

    def setup_run_environment(self, env: EnvironmentModifications) -> None:
        if self.spec.satisfies("+r"):
            env.prepend_path("R_LIBS", self.prefix.lib.R.library)
        if self.spec.satisfies("+julia"):
            # The last three are Julia's own entries, which setting the variable would otherwise drop.
            for entry in (self.prefix.share.julia, "@", "@v#.#", "@stdlib"):
                env.append_path("JULIA_LOAD_PATH", entry)

    def _run_on_two_ranks(self, *command: str) -> None:
        launcher = which("mpiexec", "mpirun", path=self.spec["mpi"].prefix.bin) or which("srun", required=True)
        launcher("-n", "2", *command)

    def test_example(self) -> None:
        """build the C example against the install, and run its checked multiply"""
        source = join_path(self.prefix.share.doc.cosma.examples.c, "multiply.c")
        folders = [join_path(folder, "pkgconfig") for folder in self.libs.directories]
        pkg_config = which("pkg-config", required=True)
        flags = pkg_config("--cflags", "--libs", "cosma", output=str, extra_env={"PKG_CONFIG_PATH": ":".join(folders)})
        which(self.spec["mpi"].mpicc, required=True)(source, "-o", "multiply", *flags.split())
        self._run_on_two_ranks(os.path.abspath("multiply"))

    def test_command(self) -> None:
        """run a checked multiply with the cosma command"""
        if self.spec.satisfies("~cli"):
            raise SkipTest("The package must be installed with +cli")
        self._run_on_two_ranks(self.prefix.bin.cosma, "run", "--shape", "rpa")
