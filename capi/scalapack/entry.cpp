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

// In the order of cosma_routine.
constexpr std::array routines{pxgemm};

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
    static auto* const found = new std::map<const char*, cosma_function_t*>;
    static std::mutex mutex;
    const std::lock_guard lock(mutex);
    const auto [place, is_new] = found->try_emplace(arguments.routine());
    if (is_new) place->second = find_in_scalapack((arguments.routine() + std::string("_")).c_str());
    return place->second;
}

void Request::refuse(const BadArgument& bad, const Submatrix& first) const {
    const char* hint = ". Was the program built with 64-bit integers (ILP64)? Then use libcosma_pxgemm_ilp64";
    const Error error(Fault::argument, "%s (INFO = %d)%s", bad.cause.what(), bad.info,
                      arguments.has_other_integer_size(first.position) ? hint : "");
    print_error(arguments.routine(), error.what());
    if (!blacs.report_to_pblas(nearest_int(first.context), arguments.routine(), bad.info)) end_program();
}

}  // namespace cosma::scalapack

[[gnu::visibility("default")]] cosma_function_t* cosma_back_end_entry(const cosma_program* program,
                                                                      const cosma_call* call) {
    using namespace cosma::scalapack;
    try {
        end_program_if_mpi_is_foreign(call->name);
        const Blacs blacs(*program);
        return routines.at(call->routine)({blacs, {*call, blacs.integers()}, call->linked});
    } catch (...) {
        print_error(call->name, cosma::Error::current().what());
        end_program();
    }
}
