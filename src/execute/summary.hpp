// The table that COSMA_LOG=summary asks for.
#pragma once

#include "execute/statistics.hpp"

namespace cosma {

// Counts a call. Rank 0 of MPI_COMM_WORLD writes the table of its own calls in MPI_Finalize, so this sends no message.
void add_to_summary(const char* routine, const Statistics& call) noexcept;

}  // namespace cosma
