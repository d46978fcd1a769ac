#pragma once

#include "engine_pool.hpp"
#include "layouts.hpp"

namespace cosma::scalapack {

// What is kept for one BLACS grid. It hangs on the grid's communicator as an MPI attribute, and so ends with the grid,
// whatever becomes of the context's number. It is small and owns nothing of MPI's, since a grid may never be exited.
class GridState : public Allocated {
public:
    // Local. The context must be live.
    static GridState& of(const Blacs& blacs, int context, const Place& place);

    // Ranks count along the rows of the grid, in the engine's communicator too.
    int rank() const { return place_.rank(); }
    int rank_count() const { return place_.rank_count(); }

    Layouts& layouts() { return *layouts_; }

    // This rank's own, until the ranks have agreed on them.
    const Settings& settings() const { return settings_; }
    const Settings& agree_on_settings();  // collective the first time

    // For a call that no engine ran, if there is a log or a summary.
    double start_of_call() const { return settings_.log || settings_.summary ? MPI_Wtime() : 0; }
    void log_unplanned(const Gemm& call, double start) const;

    // Collective, once the ranks have agreed on their settings.
    void multiply(const Gemm& call);
    EngineClaim::Lease lease() { return claim_.lease(); }

private:
    GridState(MPI_Comm blacs_comm, const Place& place, const Environment& environment);

    static int make_key();
    static int on_grid_exit(MPI_Comm comm, int key, void* state, void* unused);
    static int on_finalize(MPI_Comm self, int key, void* value, void* unused);

    MPI_Comm blacs_comm_;
    Place place_;
    std::shared_ptr<Layouts> layouts_;
    Settings settings_;
    bool agreed_ = false;
    EngineClaim claim_;
};

}  // namespace cosma::scalapack
