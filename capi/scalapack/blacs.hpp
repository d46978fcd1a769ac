// What the drop-in asks of the program's own BLACS and PBLAS.
#pragma once

#include <mpi.h>

#include "entry.h"
#include "integers.hpp"

namespace cosma::scalapack {

// The size of a grid, and where this process is in it.
struct Place {
    int rows = -1;
    int cols = -1;
    int row = -1;
    int col = -1;

    bool in_grid() const { return row >= 0 && row < rows && col >= 0 && col < cols; }
    int rank() const { return row * cols + col; }
    int rank_count() const { return rows * cols; }

    bool operator==(const Place& other) const {
        return rows == other.rows && cols == other.cols && rank() == other.rank();
    }
};

class Blacs {
public:
    explicit Blacs(const cosma_program& program) : program_(program) {}

    Integers integers() const { return {program_.integer_bytes}; }

    // Safe on any context. Throws if the program has no BLACS.
    Place place_in(int context) const;

    // BLACS's own communicator for a live context. BLACS frees it when the grid is exited.
    MPI_Comm communicator_of(int context) const;

    // Hands PBLAS's error code to PB_Cabort, which normally ends the program. False if there is no PB_Cabort.
    bool report_to_pblas(int context, const char* routine, int info) const;

    // Hands ScaLAPACK's error code to PXERBLA, if the program has one.
    void report_to_scalapack(int context, const char* routine, int info) const;

private:
    const cosma_program& program_;
};

}  // namespace cosma::scalapack
