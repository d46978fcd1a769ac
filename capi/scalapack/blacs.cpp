#include "blacs.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "layout/error.hpp"
#include "symbols.hpp"
#include "transport/communicator.hpp"

namespace cosma::scalapack {
namespace {

template <class Function>
Function* required(cosma_function_t* linked, const char* name) {
    if (auto* function = linked_or_loaded<Function>(linked, name)) return function;
    throw Error(Fault::environment,
                "the program has no %s: link ScaLAPACK after COSMA, and if it is static, relink instead of preloading",
                name);
}

std::string in_capitals(std::string name) {
    std::transform(name.begin(), name.end(), name.begin(),
                   [](char letter) { return letter >= 'a' ? letter - 'a' + 'A' : letter; });
    return name;
}

}  // namespace

Place Blacs::place_in(int context) const {
    using GridInfo = void(const Index* context, Index* rows, Index* cols, Index* row, Index* col);
    static auto* const gridinfo = required<GridInfo>(program_.blacs_gridinfo, "blacs_gridinfo_");
    const Index asked = integers().slot(context);
    std::array<Index, 4> told{};
    gridinfo(&asked, &told[0], &told[1], &told[2], &told[3]);
    const auto entry = [&](int i) { return nearest_int(integers().read(&told[i])); };
    return {entry(0), entry(1), entry(2), entry(3)};
}

MPI_Comm Blacs::communicator_of(int context) const {
    using Get = void(const Index* context, const Index* what, Index* value);
    static auto* const get = required<Get>(program_.blacs_get, "blacs_get_");
    constexpr int communicator_query = 10;
    const Index asked = integers().slot(context);
    const Index what = integers().slot(communicator_query);
    Index handle = 0;
    get(&asked, &what, &handle);
    return from_fortran(static_cast<FortranHandle>(integers().read(&handle)));
}

bool Blacs::report_to_pblas(int context, const char* routine, int info) const {
    auto* const report = linked_or_loaded<cosma_function_t>(program_.pb_cabort, "PB_Cabort");
    if (report == nullptr) return false;
    std::string name = in_capitals(routine);
    if (integers().wide()) {
        reinterpret_cast<void (*)(Index, char*, Index)>(report)(context, name.data(), info);
    } else {
        reinterpret_cast<void (*)(int, char*, int)>(report)(context, name.data(), info);
    }
    return true;
}

void Blacs::report_to_scalapack(int context, const char* routine, int info) const {
    using Report = void(const void* context, const char* routine, const void* position, std::size_t length);
    auto* const report = linked_or_loaded<Report>(program_.pxerbla, "pxerbla_");
    if (report == nullptr) return;
    const std::string name = in_capitals(routine);
    const std::array slots{integers().slot(context), integers().slot(-info)};
    report(&slots[0], name.c_str(), &slots[1], name.size());
}

}  // namespace cosma::scalapack
