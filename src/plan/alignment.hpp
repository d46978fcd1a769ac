// The ways to lay a grid of bricks over the caller's layouts.
#pragma once

#include "plan/domains.hpp"

namespace cosma {

// One matrix is the *anchor*: its two dimensions are ordered by its owners, and ranks are placed near it first.
// The third dimension is ordered by the owners of either other matrix.
struct Alignment {
    std::array<SharedOrdering, 3> orderings;
    std::array<Matrix, 3> preference;  // the anchor first
};

class Aligner {
public:
    explicit Aligner(const Problem& problem);

    const std::array<Matrix, 3>& largest_first() const { return by_size_; }

    // The domains that leave matrix x with its owners, and a few ways to order their third dimension.
    int count_stationary(Matrix x) const;
    Domains stationary(Matrix x, int which);

    // Those worth trying for this grid, the likeliest first.
    Vector<Alignment> alignments(const GridShape& grid, Matrix anchor);

    // Into how many runs the nodes divide the parts of an axis. On a single node, each part is one.
    int count_runs(Matrix x, Dimension d) { return static_cast<int>(by_node(x, d).starts.size()) - 1; }

private:
    // The parts of an axis, with those of a node next to each other.
    struct Runs {
        Vector<int> parts;
        Vector<int> starts;
        SharedOrdering ordering;
    };

    std::array<Matrix, 3> preference(Matrix anchor) const;
    const SharedOrdering& plain(Matrix x, Dimension d);
    const Runs& by_node(Matrix x, Dimension d);
    SharedOrdering dealt(Matrix x, Dimension d, int hands);

    const Problem& problem_;
    std::array<Matrix, 3> by_size_;
    std::array<std::array<SharedOrdering, 3>, 3> plain_;
    std::array<std::array<Runs, 3>, 3> by_node_;
};

// How each dimension is cut: into bricks, and each of those again.
struct Levels {
    GridShape bricks{1, 1, 1};
    GridShape inner{1, 1, 1};
    Cut::Snap brick_snap = Cut::Snap::always;
    Cut::Snap inner_snap = Cut::Snap::always;
};

// Without a placement yet.
Domains cut_bricks(const Alignment& alignment, const Levels& levels);
// Likewise, but fit for a plan: a triangle of C is dealt out, so that all domains get as much of it.
Domains cut_domains(const Problem& problem, const Alignment& alignment, const Levels& levels);

}  // namespace cosma
