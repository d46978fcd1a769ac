// ScaLAPACK's p?gemm on a trial's own matrices, through a library loaded at run time.
#pragma once

#include "cli/libraries.hpp"
#include "cli/trial.hpp"

namespace cosma::cli {

class ScalapackGemm {
public:
    ScalapackGemm(const ScalapackLibrary& library, Trial& trial);  // collective
    ~ScalapackGemm();
    ScalapackGemm(const ScalapackGemm&) = delete;
    ScalapackGemm& operator=(const ScalapackGemm&) = delete;

    void multiply();

private:
    using Descriptor = std::array<int, 9>;
    Descriptor describe(Role role) const;

    void* library_;
    Trial& trial_;
    void* gemm_;
    int context_ = -1;  // stays so outside the grid
};

// Frees what BLACS holds, and leaves MPI running.
void exit_blacs(const ScalapackLibrary& library);

}  // namespace cosma::cli
