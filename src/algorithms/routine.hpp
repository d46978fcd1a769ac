// The routines beside gemm, as the C ABI and the drop-in both call them.
#pragma once

#include "algorithms/driver.hpp"

namespace cosma {

enum class Routine { gemmt, symm, hemm, syrk, herk, syr2k, her2k, trmm, trsm, add, potrf, potrs, potri, trtri };

inline bool is_rank_update(Routine routine) { return routine >= Routine::syrk && routine <= Routine::her2k; }
inline bool is_hermitian(Routine routine) {
    return routine == Routine::hemm || routine == Routine::herk || routine == Routine::her2k;
}
inline bool is_of_cholesky(Routine routine) { return routine >= Routine::potrf; }
inline bool needs_lapack(Routine routine) { return is_of_cholesky(routine) && routine != Routine::potrs; }

// Its arguments have been checked. What a routine lacks has the value that changes nothing.
struct RoutineCall {
    const char* name = "";
    Routine routine = Routine::add;
    Datatype type = Datatype::float64;
    bool from_right = false;
    Uplo uplo = Uplo::whole;  // of A as it is stored, if that is symmetric or triangular; otherwise of the output
    bool unit = false;
    Scalar alpha = 1;
    Scalar beta;
    std::optional<Operand> a;
    std::optional<Operand> b;
    Operand output;

    Outline outline() const;
    double elements() const;
    bool computes() const;  // or does it only scale the output, if anything?
};

// All of a call that computes nothing. It is local.
void only_scale(const RoutineCall& call, int rank);

void write_steps(Driver& driver, const RoutineCall& call);

// Both halves, for a caller that aborts if any rank fails. Returns what Driver::run does.
Index prepare_and_run(Engine& engine, const RoutineCall& call);

}  // namespace cosma
