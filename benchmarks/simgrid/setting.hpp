// What the runs of a multiply and of a routine have in common.
#pragma once

#include "execute/statistics.hpp"
#include "request.hpp"

namespace simulation {

// All ranks start at this instant of the one simulated clock, later than any can be ready.
constexpr double start = 1;

// Once, for all ranks.
void model_cluster(const Request& request, int ranks);

// On the squarest process grid, numbered row by row as BLACS does by default.
std::array<cosma::Layout, 3> block_cyclic_layouts(const cosma::Sizes& sizes, cosma::Index block, int ranks);

void wait_for_start();
double seconds_until_last_rank();  // collective

void require_planned_bytes(cosma::Index from_other_nodes, const cosma::Statistics& planned);

}  // namespace simulation
