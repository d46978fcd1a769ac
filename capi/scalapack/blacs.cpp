#include "blacs.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "layout/error.hpp"
#include "symbols.hpp"
#include "transport/communicator.hpp"

// Weak, so that the drop-in loads into any process. The Fortran entries, because the C ones hand out an index into a
// table that only grows.
extern "C" {
[[gnu::weak]] void blacs_gridinfo_(const int* context, int* rows, int* cols, int* row, int* col);
[[gnu::weak]] void blacs_get_(const int* context, const int* what, int* value);
[[gnu::weak]] void PB_Cabort(int context, char* routine, int info);
}

namespace cosma::scalapack {
namespace {

template <class Function>
Function* required(Function* linked, const char* name) {
    if (Function* function = linked_or_loaded(linked, name)) return function;
    throw Error(Fault::environment,
                "the program has no %s: link ScaLAPACK after COSMA, and if it is static, relink instead of preloading",
                name);
}

}  // namespace

Place place_in(int context) {
    static auto* const gridinfo = required(blacs_gridinfo_, "blacs_gridinfo_");
    // Twice the room, so that a BLACS with 64-bit integers does no damage before the argument check names the cause.
    alignas(8) std::array<std::array<int, 2>, 5> slots{{{context}}};
    gridinfo(slots[0].data(), slots[1].data(), slots[2].data(), slots[3].data(), slots[4].data());
    return {slots[1][0], slots[2][0], slots[3][0], slots[4][0]};
}

MPI_Comm communicator_of(int context) {
    static auto* const get = required(blacs_get_, "blacs_get_");
    constexpr int communicator_query = 10;
    int handle = 0;
    get(&context, &communicator_query, &handle);
    return from_fortran(handle);
}

bool report_to_pblas(int context, const char* routine, int info) {
    auto* const report = linked_or_loaded(PB_Cabort, "PB_Cabort");
    if (report == nullptr) return false;
    std::string name(routine);
    std::transform(name.begin(), name.end(), name.begin(), [](char letter) { return letter - 'a' + 'A'; });
    report(context, name.data(), info);
    return true;
}

}  // namespace cosma::scalapack
