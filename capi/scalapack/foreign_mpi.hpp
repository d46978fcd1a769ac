#pragma once

#include <optional>

#include "layout/error.hpp"

namespace cosma::scalapack {

// Says so if the program runs on an MPI that COSMA cannot work with. It passes no handle to MPI, as even
// MPI_COMM_WORLD would crash another.
std::optional<Error> find_foreign_mpi();

}  // namespace cosma::scalapack
