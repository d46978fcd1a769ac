// The native layout (section 7.6): each face of a domain is shared evenly among the domains that need it.
#pragma once

#include "plan/grid_fitting.hpp"

namespace cosma {

using SharedMachine = std::shared_ptr<const Machine>;

// The cheapest plan when the layouts are free to choose, for m, n, k >= 1. Its problem holds those layouts.
// make_plan on that problem gives the same plan again.
Plan make_native_plan(const Sizes& sizes, Element element, const SharedMachine& machine,
                      const Constraints& constraints);

// The layouts of that plan, for any m, n, k >= 0, and also under a memory limit that is too small for it.
std::array<Layout, 3> native_layouts(const Sizes& sizes, Element element, const SharedMachine& machine,
                                     Constraints constraints);

// The domains that these layouts were made for, if they are native and the constraints do not force another grid.
std::optional<Domains> native_domains(const Problem& problem, const Constraints& constraints);

}  // namespace cosma
