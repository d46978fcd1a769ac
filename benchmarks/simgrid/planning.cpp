#include "planning.hpp"

#include <algorithm>
#include <ctime>

#include "execute/program.hpp"

using cosma::Constraints;
using cosma::Plan;
using cosma::Problem;

// NOLINTBEGIN(clang-diagnostic-return-type-c-linkage): the linker's --wrap fixes these names.
extern "C" Plan __real__ZN5cosma9make_planERKNS_7ProblemERKNS_11ConstraintsE(const Problem& problem,
                                                                             const Constraints& constraints);

namespace simulation {
namespace {

constexpr auto make_plan = __real__ZN5cosma9make_planERKNS_7ProblemERKNS_11ConstraintsE;
std::optional<Plan> common_plan;

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

}  // namespace

const Plan& plan_for_all_ranks(const Problem& problem, const Constraints& constraints) {
    return common_plan.emplace(make_plan(problem, constraints));
}

double time_planning(const Problem& problem, const Constraints& constraints) {
    double slowest = 0;
    for (const int rank : {0, problem.ranks() / 3, problem.ranks() - 1}) {
        cosma::CrewTables tables;
        std::array<double, 3> tries{};
        for (double& seconds : tries) {
            const double start = processor_seconds();
            cosma::Program program(make_plan(problem, constraints), rank, tables);
            program.rehearse(program.plan().buffers.shared_bytes() > 0);
            seconds = processor_seconds() - start;
        }
        slowest = std::max(slowest, *std::min_element(tries.begin(), tries.end()));
    }
    return slowest;
}

}  // namespace simulation

extern "C" Plan __wrap__ZN5cosma9make_planERKNS_7ProblemERKNS_11ConstraintsE(const Problem& problem,
                                                                             const Constraints& constraints) {
    return simulation::common_plan ? *simulation::common_plan : simulation::make_plan(problem, constraints);
}
// NOLINTEND(clang-diagnostic-return-type-c-linkage)
