#pragma once

#include "plan/plan.hpp"

namespace cosma {

// Most MPI libraries move data only while they are being called. So a step's product is made in slices, with a call
// of MPI between them. The slices depend on the plan alone, never on timing, which would change the rounding.
struct Slicing {
    Dimension dimension;
    Index length;
    Index count;
    Index granule;  // all slices but the last are multiples of this

    Range operator[](Index which) const;
};

Slicing finest_slicing(const Sizes& sizes, bool only_k);  // that BLAS does not mind
Slicing slice_step(const Plan& plan, const Step& step, Index round);

}  // namespace cosma
