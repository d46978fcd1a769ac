// COSMA's handle and layouts, owned in the C++ way.
#pragma once

#include <memory>

#include "cli/reports.hpp"
#include "cli/workload.hpp"

namespace cosma::cli {

// These throw unless the call succeeded: a Failure if all ranks are sure to meet it, and else what aborts the job.
void check(cosma_status_t status);        // for a collective call
void check_local(cosma_status_t status);  // for a local call, which every rank makes

struct Destroy {
    void operator()(cosma_handle_t handle) const { cosma_destroy(&handle); }
    void operator()(cosma_grid_t grid) const { cosma_grid_destroy(&grid); }
    void operator()(cosma_layout_t layout) const { cosma_layout_destroy(&layout); }
};
using HandleOwner = std::unique_ptr<cosma_handle_s, Destroy>;
using LayoutOwner = std::unique_ptr<cosma_layout_s, Destroy>;

// Collective. A handle on all ranks, with the request's options.
HandleOwner make_handle(const Request& request);

// The layouts of A, B and C.
std::array<LayoutOwner, 3> make_layouts(cosma_handle_t handle, const Workload& workload);

// Collective. What the handle's last call did.
CallFigures last_call(cosma_handle_t handle);

}  // namespace cosma::cli
