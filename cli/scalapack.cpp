#include "cli/scalapack.hpp"

#include <dlfcn.h>

#include <climits>

#include "cli/failure.hpp"
#include "cli/world.hpp"

namespace cosma::cli {
namespace {

using Pgemm = void(const char* transa, const char* transb, const int* m, const int* n, const int* k, const void* alpha,
                   const void* a, const int* ia, const int* ja, const int* desca, const void* b, const int* ib,
                   const int* jb, const int* descb, const void* beta, void* c, const int* ic, const int* jc,
                   const int* descc, size_t transa_length, size_t transb_length);

template <class... Arguments>
void call(void* library, const char* name, Arguments... arguments) {
    reinterpret_cast<void (*)(Arguments...)>(dlsym(library, name))(arguments...);
}

}  // namespace

ScalapackGemm::ScalapackGemm(const ScalapackLibrary& library, Trial& trial)
    : library_(library.handle),
      trial_(trial),
      gemm_(dlsym(library_, (std::string("p") + trial.workload().blas_letter() + "gemm_").c_str())) {
    for (const Role role : {Role::a, Role::b, Role::c}) {
        const auto [rows, cols] = trial.local(role).size();
        if (!on_all_ranks(rows * cols <= INT_MAX)) {
            refuse("a rank holds more of a matrix than ScaLAPACK can index; use more ranks, or --scalapack none");
        }
    }
    const auto [rows, cols] = trial.workload().grid;
    call(library_, "Cblacs_get", -1, 0, &context_);
    call(library_, "Cblacs_gridinit", &context_, "Row", static_cast<int>(rows), static_cast<int>(cols));
}

ScalapackGemm::~ScalapackGemm() {
    if (context_ >= 0) call(library_, "Cblacs_gridexit", context_);
}

ScalapackGemm::Descriptor ScalapackGemm::describe(Role role) const {
    const auto [rows, cols] = trial_.workload().stored_size(role);
    const auto [row_block, col_block] = trial_.workload().block_of(role);
    const auto narrow = [](int64_t value) { return static_cast<int>(value); };
    // ScaLAPACK sizes its buffers by the blocks, and a block beyond the matrix describes the same layout.
    return {1,
            context_,
            narrow(rows),
            narrow(cols),
            narrow(std::min(row_block, rows)),
            narrow(std::min(col_block, cols)),
            0,
            0,
            narrow(trial_.local(role).ld())};
}

void ScalapackGemm::multiply() {
    if (context_ < 0) return;
    const Workload& workload = trial_.workload();
    const int m = static_cast<int>(workload.m), n = static_cast<int>(workload.n), k = static_cast<int>(workload.k);
    const int one = 1;
    const Descriptor a = describe(Role::a), b = describe(Role::b), c = describe(Role::c);
    reinterpret_cast<Pgemm*>(gemm_)(&workload.transa, &workload.transb, &m, &n, &k, trial_.alpha(),
                                    trial_.local(Role::a).data(), &one, &one, a.data(), trial_.local(Role::b).data(),
                                    &one, &one, b.data(), trial_.beta(), trial_.local(Role::c).data(), &one, &one,
                                    c.data(), 1, 1);
}

void exit_blacs(const ScalapackLibrary& library) {
    if (library.handle != nullptr) call(library.handle, "Cblacs_exit", 1);
}

}  // namespace cosma::cli
