// What a rank's work costs on the simulated clock: the engine's two kernels, dgemm_ and the copy, and MPI's own.
#pragma once

#include "cluster.hpp"

namespace simulation {

// With `for_real`, the kernels do their work as well. What they are charged stays the same.
void charge_kernels(const Cluster& modelled, bool for_real);

struct Charges {
    double flops = 0;
    double blas_seconds = 0;
    double copy_seconds = 0;
    double message_seconds = 0;
};

Charges charged_to_all_ranks();
double own_flops_charged();

// The least that a rank needs for these flops, and for receiving these bytes from within its node.
double least_seconds(double flops, double bytes);

// For the work of both ends, beside the time on the wire. Within a node, the receiver also copies the message.
void charge_message(int bytes, bool within_node);

}  // namespace simulation
