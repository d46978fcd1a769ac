#include "foreign_mpi.hpp"

#include <dlfcn.h>

#include "symbols.hpp"

namespace cosma::scalapack {
namespace {

// Under its profiling name, which tools leave to the MPI library itself.
constexpr const char* initialized_name = "PMPI_Initialized";

bool has_started(void* initialized) {
    int started = 0;
    reinterpret_cast<int (*)(int*)>(initialized)(&started);
    return started != 0;
}

// Libraries of one family can stand in for each other, as Intel MPI and Cray's do for MPICH.
std::string family_of(const std::string& file) {
    int major = -1;
    int minor = -1;
    if (void* get = symbol_in(file, "PMPI_Abi_get_version")) reinterpret_cast<int (*)(int*, int*)>(get)(&major, &minor);
    if (major > 0) return "MPI's standard ABI";
    return symbol_in(file, "ompi_mpi_comm_world") != nullptr ? "Open MPI" : "MPICH or its kin";
}

}  // namespace

std::optional<Error> find_foreign_mpi() {
    // Null in a static build, where the linker has settled on one MPI.
    void* const linked = symbol_in(file_of(reinterpret_cast<const void*>(&has_started)), initialized_name);
    // What our calls reach: the program's MPI comes first, unless an interpreter opened it for one module alone.
    void* const reached = dlsym(RTLD_DEFAULT, initialized_name);
    if (linked == nullptr || (reached == linked && has_started(linked))) return std::nullopt;

    for (const std::string& file : loaded_libraries()) {
        void* const running = symbol_in(file, initialized_name);
        if (running == nullptr || running == linked || !has_started(running)) continue;
        const std::string ours = file_of(linked);
        const std::string theirs = file_of(running);
        if (running == reached && family_of(ours) == family_of(theirs)) return std::nullopt;
        return Error(Fault::environment,
                     "the program uses another MPI than COSMA was built with: build COSMA with the program's. The "
                     "program has %s (%s), and COSMA has %s (%s)",
                     family_of(theirs).c_str(), theirs.c_str(), family_of(ours).c_str(), ours.c_str());
    }
    return std::nullopt;
}

}  // namespace cosma::scalapack
