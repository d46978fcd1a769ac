// What the launcher says of this process, through the environment.
#pragma once

namespace cosma::cli {

class Launcher {
public:
    Launcher();  // before MPI_Init, which may set the same variables

    bool started_this_first() const { return rank_ <= 0; }  // also without a launcher

    // After MPI_Init. Under another MPI's launcher, MPI finds no peers, and makes each process a job of its own.
    void require_one_job() const;

private:
    long rank_, processes_;
};

}  // namespace cosma::cli
