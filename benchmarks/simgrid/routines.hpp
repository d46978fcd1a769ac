#pragma once

#include "request.hpp"

namespace simulation {

// Collective. Runs one routine, entered where the drop-in enters src/algorithms. Rank 0 prints its figures as JSON.
void simulate_routine(const Request& request);

}  // namespace simulation
