// Counts kept by standing in for functions of MPI, PBLAS and the C++ runtime.
#pragma once

#include <cstdint>
#include <string>

#include "scalapack.h"

namespace drop_in {

struct Counts {
    std::int64_t communicators_made = 0;
    std::int64_t splits = 0;
    std::int64_t communicators = 0;  // that exist now
    std::int64_t windows = 0;
    std::int64_t reductions = 0;
    std::int64_t allocations = 0;
    std::int64_t bytes = 0;  // held through operator new
};

Counts operator+(const Counts& left, const Counts& right);
Counts operator-(const Counts& left, const Counts& right);

const Counts& counts();

// While it is above 0, operator new refuses that many bytes exactly.
void refuse_allocations_of(std::size_t bytes);

struct Refusal {
    blacs_int context = 0;
    std::string routine;
    blacs_int info = 0;
};

// What PB_Cabort was last told, which is then forgotten.
Refusal take_refusal();

}  // namespace drop_in
