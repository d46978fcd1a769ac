// The few collectives that the command needs, over MPI_COMM_WORLD.
#pragma once

#include <mpi.h>

#include <cstdint>
#include <functional>

namespace cosma::cli {

inline int world_rank() {
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

inline int world_size() {
    int size = 1;
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    return size;
}

inline int64_t over_ranks(MPI_Op operation, int64_t value) {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT64_T, operation, MPI_COMM_WORLD);
    return value;
}

inline int64_t over_node(MPI_Op operation, int64_t value) {
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT64_T, operation, node);
    MPI_Comm_free(&node);
    return value;
}

inline bool on_all_ranks(bool holds) { return over_ranks(MPI_MIN, holds) == 1; }

// The time that the slowest rank takes.
inline double seconds_of(const std::function<void()>& work) {
    MPI_Barrier(MPI_COMM_WORLD);
    const double start = MPI_Wtime();
    work();
    double seconds = MPI_Wtime() - start;
    MPI_Allreduce(MPI_IN_PLACE, &seconds, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    return seconds;
}

}  // namespace cosma::cli
