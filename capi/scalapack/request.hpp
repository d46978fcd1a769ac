#pragma once

#include "arguments.hpp"
#include "execute/settings.hpp"

namespace cosma::scalapack {

// One call of any routine, as a front handed it over.
struct Request {
    Blacs blacs;
    Arguments arguments;
    cosma_function_t* linked;

    // ScaLAPACK's own routine. Null if there is none, as when a static link has left only ours.
    cosma_function_t* scalapack_routine() const;

    // The same if the settings leave it a call whose least dimension is this, and otherwise null.
    cosma_function_t* handed_over(const Settings& settings, Index least_size) const;

    // Says what is wrong, and calls PB_Cabort. Returns only if that does. `first` is the call's first matrix.
    void refuse(const BadArgument& bad, const Submatrix& first) const;

    // The same with PXERBLA, which normally returns.
    void report_to_scalapack(const BadArgument& bad, const Submatrix& first) const;

    void explain(const BadArgument& bad, const Submatrix& first) const;
};

// For the log.
Label reason_for_handover(const char* routine, const Settings& settings);

// The routines. Each returns null when done, or ScaLAPACK's routine, having done nothing, to leave the call to that.
cosma_function_t* pxgemm(const Request& request);
cosma_function_t* level3(const Request& request);              // the rest of level-3 PBLAS
cosma_function_t* factorisation(const Request& request);       // p?potrf, p?potrs, p?potri and p?trtri
cosma_function_t* copy_between_grids(const Request& request);  // p?gemr2d and p?trmr2d

}  // namespace cosma::scalapack
