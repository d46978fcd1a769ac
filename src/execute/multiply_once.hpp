#pragma once

#include "execute/multiply.hpp"
#include "plan/one_round.hpp"

namespace cosma {

// Runs products of one round. A Program would take several times as long to make as such a product does to run. So a
// rank works out each of its few messages as it starts it, and keeps nothing.
class OneRoundRunner {
public:
    void reserve();  // local; run() then allocates nothing

    // Collective. C = alpha A B + beta C. The workspace must already be large enough.
    Statistics run(const Sketch& product, const OneRound& plan, int rank, const std::array<LocalMatrix, 3>& local,
                   const Cargo& cargo, Workspace& workspace);

private:
    Selector selector_;
};

}  // namespace cosma
