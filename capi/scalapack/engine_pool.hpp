// The engines of a process. Grids over the same ranks in the same order share one, which outlives them, so that a
// new grid makes no communicator and finds its plans made. At most `most_engines` are kept.
//
// Ranks drop engines on their own, since they see different grids, and need not all exit one. So they cannot assume
// that they hold the same: a grid's ranks each offer an engine, and make a new one unless all offered the same.
// That vote is one small reduction on the grid's own communicator. If it also pins the engine, no rank drops that
// before it exits the grid, and later calls need no vote.
//
// Nothing is pinned where threads may call at once. A vote then also settles which grid has an engine for this call.
#pragma once

#include <optional>

#include "blacs.hpp"
#include "execute/engine.hpp"

namespace cosma::scalapack {

struct PooledEngine;

// How one grid gets its engine.
class EngineClaim {
public:
    // An engine, with the process's workspace, for one call.
    class Lease {
    public:
        Lease(const EngineClaim& claim, PooledEngine& pooled);
        Lease(const Lease&) = delete;
        Lease& operator=(const Lease&) = delete;
        ~Lease();

        Engine* operator->() const;
        Engine& operator*() const { return *operator->(); }

    private:
        const EngineClaim& claim_;
        PooledEngine& pooled_;
    };

    EngineClaim(MPI_Comm blacs_comm, const Place& place, Environment environment);  // local
    EngineClaim(const EngineClaim&) = delete;
    EngineClaim& operator=(const EngineClaim&) = delete;
    ~EngineClaim();  // local

    Lease lease();  // collective

private:
    struct Votes;

    Votes vote();
    PooledEngine& choose();

    MPI_Comm blacs_comm_;
    int rank_;
    Index member_;                // a digest of this process, its rank, the number of ranks and its settings
    std::optional<Index> group_;  // of all the members, once known
    Index last_token_ = 0;
    PooledEngine* pinned_ = nullptr;
};

// For MPI_Finalize, when no claim is left.
void drop_all_engines();

}  // namespace cosma::scalapack
