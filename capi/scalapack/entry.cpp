// The way into the back end, and the ways out when a call fails.
#include <cstdio>
#include <cstdlib>
#include <map>
#include <mutex>

#include "foreign_mpi.hpp"
#include "request.hpp"
#include "symbols.hpp"
#include "transport/communicator.hpp"
#include "transport/standard_error.hpp"

namespace cosma::scalapack {
namespace {

cosma_function_t* dispatch(const Request& request) {
    const cosma_routine routine = request.arguments.kind();
    if (routine == cosma_routine_gemm) return pxgemm(request);
    if (routine < cosma_routine_potrf) return level3(request);
    return routine < cosma_routine_gemr2d ? factorisation(request) : copy_between_grids(request);
}

void print_error(const char* routine, const char* cause) {
    int rank = 0;
    if (mpi_is_running()) MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    std::array<char, 2 * sizeof(Error::Text)> line{};
    std::snprintf(line.data(), line.size(), "cosma: error in %s on rank %d: %s", routine, rank, cause);
    write_line(line.data());
    wait_for_lines_to_be_read();
}

[[noreturn]] void end_program() {
    std::fflush(nullptr);
    if (mpi_is_running()) MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    std::abort();
}

// Without MPI_Abort, which takes a handle. The launcher ends the other ranks.
void end_program_if_mpi_is_foreign(const char* routine) {
    static const std::optional<Error> foreign = find_foreign_mpi();
    if (!foreign) return;
    write_line(std::string("cosma: error in ") + routine + ": " + foreign->what());
    wait_for_lines_to_be_read();
    std::fflush(nullptr);
    std::_Exit(EXIT_FAILURE);
}

}  // namespace

cosma_function_t* Request::scalapack_routine() const {
    if (linked != nullptr) return linked;
    // By the address of the front's name. Never destroyed, since a static destructor may call.
    static auto* const found = new std::map<std::pair<const char*, bool>, cosma_function_t*>;
    static std::mutex mutex;
    const std::lock_guard lock(mutex);
    const bool is_c_entry = arguments.kind() >= cosma_routine_c_gemr2d;
    const auto [place, is_new] = found->try_emplace({arguments.routine(), is_c_entry});
    if (!is_new) return place->second;
    const std::string name = arguments.routine();
    place->second = find_in_scalapack((is_c_entry ? "C" + name : name + "_").c_str());
    return place->second;
}

cosma_function_t* Request::handed_over(const Settings& settings, Index least_size) const {
    const bool leaves = least_size < settings.dim_threshold || settings.leaves(arguments.routine() + 2);
    return leaves ? scalapack_routine() : nullptr;
}

Label reason_for_handover(const char* routine, const Settings& settings) {
    if (settings.leaves(routine + 2)) return Label("COSMA_LEAVE_TO_SCALAPACK");
    return Label("COSMA_DIM_THRESHOLD=%" PRId64, settings.dim_threshold);
}

void Request::explain(const BadArgument& bad, const Submatrix& first) const {
    const char* hint =
        ". Was the program built with 64-bit integers (ILP64)? Then use libcosma_pxgemm_ilp64 or libcosma_pblas_ilp64";
    const Error error(Fault::argument, "%s (INFO = %d)%s", bad.cause.what(), bad.info,
                      arguments.has_other_integer_size(first.position) ? hint : "");
    print_error(arguments.routine(), error.what());
}

void Request::refuse(const BadArgument& bad, const Submatrix& first) const {
    explain(bad, first);
    if (!blacs.report_to_pblas(nearest_int(first.context), arguments.routine(), bad.info)) end_program();
}

void Request::report_to_scalapack(const BadArgument& bad, const Submatrix& first) const {
    explain(bad, first);
    blacs.report_to_scalapack(nearest_int(first.context), arguments.routine(), bad.info);
}

}  // namespace cosma::scalapack

[[gnu::visibility("default")]] cosma_function_t* cosma_back_end_entry(const cosma_program* program,
                                                                      const cosma_call* call) {
    using namespace cosma::scalapack;
    try {
        end_program_if_mpi_is_foreign(call->name);
        const Blacs blacs(*program);
        return dispatch({blacs, {*call, blacs.integers()}, call->linked});
    } catch (...) {
        print_error(call->name, cosma::Error::current().what());
        end_program();
    }
}
