#include "cli/libraries.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <climits>
#include <cstdlib>

namespace cosma::cli {
namespace {

// The file that holds a symbol, after following links such as Debian's alternatives.
std::string file_of(void* symbol) {
    Dl_info where{};
    if (symbol == nullptr || dladdr(symbol, &where) == 0) return "";
    std::array<char, PATH_MAX> resolved{};
    return realpath(where.dli_fname, resolved.data()) != nullptr ? resolved.data() : where.dli_fname;
}

// Empty for a symbol that was linked statically, which the loader does not know.
std::string file_in_process(const char* symbol) { return file_of(dlsym(RTLD_DEFAULT, symbol)); }

std::string mpi_description() {
    std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> buffer{};
    int length = 0;
    MPI_Get_library_version(buffer.data(), &length);
    std::string text = buffer.data();
    std::replace(text.begin(), text.end(), '\t', ' ');
    return text.substr(0, text.find_first_of(",\n"));
}

// OpenBLAS names its kernel here, and a generic kernel is a common cause of slowness.
std::string blas_description(const std::string& blas_file) {
    void* blas = dlopen(blas_file.c_str(), RTLD_LAZY | RTLD_NOLOAD);
    void* describe = blas != nullptr ? dlsym(blas, "openblas_get_config") : nullptr;
    return describe != nullptr ? reinterpret_cast<const char* (*)()>(describe)() : "";
}

// Debian's names carry the MPI. Others hide it in the folder, and are checked once loaded.
std::vector<std::string> usual_scalapack_names() {
    std::vector<std::string> stems = {"libscalapack"};
#if defined(OPEN_MPI)
    stems.emplace_back("libscalapack-openmpi");
#elif defined(MPICH_VERSION)
    stems.emplace_back("libscalapack-mpich");
#endif
    std::vector<std::string> names;
    for (const std::string& stem : stems) {
        for (const char* ending : {".so", ".so.2.2", ".so.2.1", ".so.2"}) names.push_back(stem + ending);
    }
    return names;
}

// A lookup through the library's handle searches only it and its own dependencies. So it finds the MPI that the library
// was linked with, and ScaLAPACK's p?gemm_ even when COSMA's is preloaded.
std::string objection_to(void* library) {
    for (const char* symbol : {"psgemm_", "pdgemm_", "pcgemm_", "pzgemm_", "Cblacs_get", "Cblacs_gridinit",
                               "Cblacs_gridexit", "Cblacs_exit"}) {
        if (dlsym(library, symbol) == nullptr) return std::string("has no ") + symbol;
    }
    const std::string its_mpi = file_of(dlsym(library, "PMPI_Init"));
    const std::string our_mpi = file_in_process("PMPI_Init");
    if (its_mpi.empty()) return "is not linked with an MPI library, so it may be built for another";
    if (our_mpi.empty()) return "uses " + its_mpi + ", and COSMA's MPI is linked into the command";
    if (its_mpi != our_mpi) return "is built for another MPI: it uses " + its_mpi + ", and COSMA uses " + our_mpi;
#ifdef COSMA_BLAS_ILP64
    return "would be called with 32-bit integers, and COSMA's BLAS has 64-bit ones";
#else
    return "";
#endif
}

}  // namespace

ScalapackLibrary load_scalapack(const std::string& name) {
    if (name == "none") return {nullptr, "", "turned off"};
    std::string absence = "none was found; name one with --scalapack";
    for (const std::string& candidate : name.empty() ? usual_scalapack_names() : std::vector{name}) {
        void* library = dlopen(candidate.c_str(), RTLD_LAZY | RTLD_LOCAL);
        if (library == nullptr) {
            if (!name.empty()) absence = dlerror();
            continue;
        }
        const std::string objection = objection_to(library);
        if (objection.empty()) return {library, file_of(dlsym(library, "pdgemm_")), ""};
        absence.assign(candidate).append(" ").append(objection);
    }
    return {nullptr, "", absence};
}

InfoReport describe_libraries(const ScalapackLibrary& scalapack) {
    int major = 0, minor = 0, patch = 0;
    cosma_version(&major, &minor, &patch);
    InfoReport report;
    report.version = std::to_string(major) + "." + std::to_string(minor) + "." + std::to_string(patch);
    report.mpi_library = mpi_description();
    report.mpi_file = file_in_process("PMPI_Init");
    report.blas_file = file_in_process("dgemm_");
    report.blas_library = blas_description(report.blas_file);
    report.scalapack_file = scalapack.file;
    report.scalapack_absence = scalapack.absence;
    return report;
}

InfoReport info(const Request& request) { return describe_libraries(load_scalapack(request.scalapack)); }

}  // namespace cosma::cli
