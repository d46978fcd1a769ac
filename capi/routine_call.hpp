// A call of a routine beside gemm, from its raw arguments to its status.
#pragma once

#include "algorithms/routine.hpp"
#include "collective.hpp"

namespace cosma {

// The flags that a routine has. An op is part of its operand.
struct RawFlags {
    char side = 'L';
    char uplo = 'L';
    char diag = 'N';
};

// A scalar as the caller passed it, which may be real where the matrices are complex.
struct RawScalar {
    const void* address = nullptr;
    std::optional<Datatype> type;  // none if the routine has no such scalar
};

struct RawRoutineCall {
    Routine routine;
    Datatype type;
    RawFlags flags;
    RawScalar alpha;
    RawScalar beta;
    std::optional<RawOperand> a;
    std::optional<RawOperand> b;
    RawOperand output;
    std::int64_t* info = nullptr;
};

cosma_status_t call_routine(const char* function, cosma_handle_t handle, const RawRoutineCall& raw);

}  // namespace cosma
