#include "planning.hpp"

#include <simgrid/actor.h>

#include <algorithm>
#include <ctime>
#include <unordered_map>
#include <vector>

using cosma::Constraints;
using cosma::Plan;
using cosma::Problem;

// NOLINTBEGIN(clang-diagnostic-return-type-c-linkage): the linker's --wrap fixes these names.
extern "C" Plan __real__ZN5cosma9make_planERKNS_7ProblemERKNS_11ConstraintsE(const Problem& problem,
                                                                             const Constraints& constraints);

namespace simulation {
namespace {

constexpr auto make_plan = __real__ZN5cosma9make_planERKNS_7ProblemERKNS_11ConstraintsE;

struct TimedPlan {
    Plan plan;
    double seconds;
};
std::unordered_map<cosma::Index, TimedPlan> plans;
std::unordered_map<aid_t, double> seconds_of_rank;

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

// The work must call no MPI, so that no other rank runs meanwhile.
template <class Work>
auto timed(const Work& work) {
    const double start = processor_seconds();
    auto result = work();
    seconds_of_rank[sg_actor_self_get_pid()] += processor_seconds() - start;
    return result;
}

}  // namespace

const Plan& plan_for_all_ranks(const Problem& problem, const Constraints& constraints) {
    cosma::Fingerprint key{constraints.fingerprint(), static_cast<int>(problem.wanted), problem.gram ? 1 : 0,
                           problem.flipped ? 1 : 0};
    for (const cosma::Layout& layout : problem.layouts) key.add(layout.fingerprint());
    if (const auto kept = plans.find(key.value()); kept != plans.end()) {
        seconds_of_rank[sg_actor_self_get_pid()] += kept->second.seconds;
        return kept->second.plan;
    }
    const double start = processor_seconds();
    Plan plan = make_plan(problem, constraints);
    return plans.emplace(key.value(), TimedPlan{std::move(plan), processor_seconds() - start}).first->second.plan;
}

double time_planning(const Problem& problem, const Constraints& constraints) {
    double slowest = 0;
    for (const int rank : {0, problem.ranks() / 3, problem.ranks() - 1}) {
        cosma::CrewTables tables;
        std::array<double, 3> tries{};
        for (double& seconds : tries) {
            const double start = processor_seconds();
            cosma::Program program(make_plan(problem, constraints), rank, tables);
            program.rehearse(program.plan().buffers.shared_panel_bytes() > 0);
            seconds = processor_seconds() - start;
        }
        slowest = std::max(slowest, *std::min_element(tries.begin(), tries.end()));
    }
    return slowest;
}

void time_writing_steps(cosma::Engine& engine, const cosma::RoutineCall& call) {
    cosma::Driver driver(engine, call.type, call.elements());
    timed([&] { return write_steps(driver, call), 0; });
}

double planning_seconds_of_routine() {
    std::vector<double> all;
    all.reserve(seconds_of_rank.size());
    for (const auto& [rank, seconds] : seconds_of_rank) all.push_back(seconds);
    std::sort(all.begin(), all.end());
    return all[all.size() * 9 / 10];
}

}  // namespace simulation

extern "C" Plan __wrap__ZN5cosma9make_planERKNS_7ProblemERKNS_11ConstraintsE(const Problem& problem,
                                                                             const Constraints& constraints) {
    return simulation::plan_for_all_ranks(problem, constraints);
}

extern "C" cosma::Method __real__ZN5cosma6Engine9plan_stepERKNS_4GemmERKNS_11ConstraintsE(
    cosma::Engine* engine, const cosma::Gemm& call, const Constraints& constraints);

extern "C" cosma::Method __wrap__ZN5cosma6Engine9plan_stepERKNS_4GemmERKNS_11ConstraintsE(
    cosma::Engine* engine, const cosma::Gemm& call, const Constraints& constraints) {
    return simulation::timed(
        [&] { return __real__ZN5cosma6Engine9plan_stepERKNS_4GemmERKNS_11ConstraintsE(engine, call, constraints); });
}

extern "C" std::shared_ptr<cosma::Redistributor> __real__ZN5cosma6Engine9plan_stepERKNS_9TransformERKNS_11ConstraintsE(
    cosma::Engine* engine, const cosma::Transform& call, const Constraints& constraints);

extern "C" std::shared_ptr<cosma::Redistributor> __wrap__ZN5cosma6Engine9plan_stepERKNS_9TransformERKNS_11ConstraintsE(
    cosma::Engine* engine, const cosma::Transform& call, const Constraints& constraints) {
    return simulation::timed([&] {
        return __real__ZN5cosma6Engine9plan_stepERKNS_9TransformERKNS_11ConstraintsE(engine, call, constraints);
    });
}
// NOLINTEND(clang-diagnostic-return-type-c-linkage)
