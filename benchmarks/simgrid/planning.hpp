// Planning is real work, and so is timed on the host. All ranks would reach the same plan, so it is made only once.
#pragma once

#include "algorithms/routine.hpp"

namespace simulation {

// Makes the plan. From now on, the engine of every rank gets a copy when it asks for one.
const cosma::Plan& plan_for_all_ranks(const cosma::Problem& problem, const cosma::Constraints& constraints);

// The processor time that a rank takes to plan and to derive its routes, on a process grid that it has seen before.
// It is the least of a few tries, since the host may be busy, for the slowest of a few ranks.
double time_planning(const cosma::Problem& problem, const cosma::Constraints& constraints);

// A routine's planning is timed as it happens, on every rank, but for writing its steps down: this does that once more.
void time_writing_steps(cosma::Engine& engine, const cosma::RoutineCall& call);

// What nine ranks in ten stay within. The very slowest is the one that the host disturbed most.
double planning_seconds_of_routine();

}  // namespace simulation
