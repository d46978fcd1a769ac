#pragma once

#include "arguments.hpp"

namespace cosma::scalapack {

// One call of any routine, as a front handed it over.
struct Request {
    Blacs blacs;
    Arguments arguments;
    cosma_function_t* linked;

    // ScaLAPACK's own routine. Null if there is none, as when a static link has left only ours.
    cosma_function_t* scalapack_routine() const;

    // Says what is wrong, and calls PB_Cabort. Returns only if that does. `first` is the call's first matrix.
    void refuse(const BadArgument& bad, const Submatrix& first) const;
};

// The routines. Each returns null when done, or ScaLAPACK's routine, having done nothing, to leave the call to that.
cosma_function_t* pxgemm(const Request& request);

}  // namespace cosma::scalapack
