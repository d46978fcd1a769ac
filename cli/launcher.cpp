#include "cli/launcher.hpp"

#include <cstdlib>
#include <initializer_list>
#include <optional>
#include <string>

#include "cli/failure.hpp"
#include "cli/libraries.hpp"
#include "cli/world.hpp"

namespace cosma::cli {
namespace {

// From the first of the variables that is set. Slurm's come last, since an mpirun may have been started under srun.
std::optional<long> number_in(std::initializer_list<const char*> variables) {
    for (const char* variable : variables) {
        if (const char* text = std::getenv(variable)) return std::strtol(text, nullptr, 10);
    }
    return std::nullopt;
}

long processes_launched() {
    if (const std::optional<long> count = number_in({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"})) return *count;
    // The shell of `srun --pty` is one of a step's tasks, but starts its commands alone.
    if (std::getenv("SLURM_PTY_PORT") != nullptr) return 1;
    return number_in({"SLURM_STEP_NUM_TASKS"}).value_or(1);
}

}  // namespace

Launcher::Launcher()
    : rank_(number_in({"OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK", "SLURM_PROCID"}).value_or(0)),
      processes_(processes_launched()) {}

void Launcher::require_one_job() const {
    if (world_size() > 1 || processes_ <= 1) return;
    const InfoReport libraries = describe_libraries({});
    throw Failure(Exit::failure,
                  "the launcher started " + std::to_string(processes_) +
                      " processes, but MPI made each a job of one rank, as it does under another MPI's launcher. "
                      "This command uses " +
                      libraries.mpi_library + (libraries.mpi_file.empty() ? "" : ", from " + libraries.mpi_file) +
                      ": start it with that MPI's mpirun, or give srun the --mpi that it needs");
}

}  // namespace cosma::cli
