// The arguments of p?potrf, p?potrs, p?potri and p?trtri, and ScaLAPACK's rules for them, which are not those of PBLAS.
#pragma once

#include "arguments.hpp"
#include "transport/communicator.hpp"

namespace cosma::scalapack {

struct SolverCall {
    explicit SolverCall(const Arguments& arguments);

    // Collective. All ranks get the same INFO, also if they passed different values.
    std::optional<BadArgument> check(const Place& place, const Communicator& comm) const;
    BadArgument outside_grid() const;

    cosma_routine routine;
    char uplo;
    char diag = 'N';
    int n_position = 2;
    int info_position = 0;
    Submatrix a{};
    std::optional<Submatrix> b;  // only p?potrs has it
};

}  // namespace cosma::scalapack
