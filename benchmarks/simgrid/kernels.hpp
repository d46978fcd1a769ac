// What a rank's work costs on the simulated clock: BLAS, LAPACK, the engine's copies, and MPI's own.
#pragma once

#include "cluster.hpp"

namespace simulation {

// With `for_real`, the kernels do their work as well. What they are charged stays the same.
void charge_kernels(const Cluster& modelled, bool for_real);

struct Charges {
    double flops = 0;
    double discarded_flops = 0;  // of those: their results lie beyond the diagonal of a triangle
    double blas_seconds = 0;
    double copy_seconds = 0;
    double message_seconds = 0;
};

Charges charged_to_all_ranks();
double own_flops_charged();

// Of potrf or lauum, and of trtri.
inline double cholesky_flops(double n) { return n * (n + 1) * (2 * n + 1) / 6; }
inline double inverse_flops(double n) { return n * (n * n + 2) / 3; }

// So many elements of C each get `depth` terms. The two factors have `edges` rows and columns between them.
void charge_update(double elements, double edges, double depth);
void charge_triangular(double order, double columns);  // trsm or trmm
void charge_leaf(double order, double flops);          // LAPACK
void charge_copy(double words, bool reads_target);

// The least that a rank needs for these flops, and for receiving these bytes from within its node.
double least_seconds(double flops, double bytes);

// For the work of both ends, beside the time on the wire. Within a node, the receiver also copies the message.
void charge_message(int bytes, bool within_node);

}  // namespace simulation
