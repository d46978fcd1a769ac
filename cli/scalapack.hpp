// ScaLAPACK's namesake of a routine on a trial's own matrices, through a library loaded at run time.
#pragma once

#include "cli/libraries.hpp"
#include "cli/trial.hpp"

namespace cosma::cli {

// Collective. Null unless every rank's library has a routine that does this work.
void* find_in_scalapack(const ScalapackLibrary& library, const Workload& workload);

class ScalapackCall {
public:
    ScalapackCall(const ScalapackLibrary& library, void* routine, Trial& trial);  // collective
    ~ScalapackCall();
    ScalapackCall(const ScalapackCall&) = delete;
    ScalapackCall& operator=(const ScalapackCall&) = delete;

    void run();

private:
    using Descriptor = std::array<int, 9>;
    Descriptor describe(Role role) const;

    void* library_;
    void* routine_;
    Trial& trial_;
    int context_ = -1;  // stays so outside the grid
};

// Frees what BLACS holds, and leaves MPI running.
void exit_blacs(const ScalapackLibrary& library);

}  // namespace cosma::cli
