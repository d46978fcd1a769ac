#include "timeline.hpp"

#include <simgrid/actor.h>
#include <simgrid/engine.h>

#include <array>
#include <cstdio>
#include <unordered_map>
#include <vector>

#include "execute/engine.hpp"

namespace simulation {
namespace {

struct Entry {
    Stage stage = Stage::local;
    double end = 0;
};

double beginning = 0;
std::vector<Entry> entries;
std::unordered_map<aid_t, std::size_t> stages_passed;  // by each rank that is under way

Entry* current_entry() {
    const auto passed = stages_passed.find(sg_actor_self_get_pid());
    if (passed == stages_passed.end()) return nullptr;
    if (passed->second == entries.size()) entries.emplace_back();
    return &entries[passed->second];
}

// What precedes it is local work.
template <class Work>
void as_stage(Stage stage, const Work& work) {
    end_stage(Stage::local);
    work();
    end_stage(stage);
}

}  // namespace

void begin_timeline() {
    beginning = simgrid_get_clock();
    stages_passed[sg_actor_self_get_pid()] = 0;
}

void end_timeline() {
    end_stage(Stage::local);
    stages_passed.erase(sg_actor_self_get_pid());
}

void end_stage(Stage stage) {
    Entry* entry = current_entry();
    if (entry == nullptr) return;
    if (entry->stage != Stage::leaf) entry->stage = stage;
    entry->end = simgrid_get_clock();
    ++stages_passed[sg_actor_self_get_pid()];
}

void note_leaf() {
    if (Entry* entry = current_entry()) entry->stage = Stage::leaf;
}

void print_timeline() {
    constexpr std::array names{"product", "copy", "local", "leaf", "agreement"};
    double before = beginning;
    const char* separator = "[";
    for (const auto& [stage, end] : entries) {
        std::printf(R"(%s["%s", %.9f])", separator, names.at(static_cast<int>(stage)), end - before);
        separator = ", ";
        before = end;
    }
    std::printf("]");
}

}  // namespace simulation

using cosma::Engine;
using simulation::Stage;

int MPI_Allreduce(const void* sendbuf, void* recvbuf, int count, MPI_Datatype datatype, MPI_Op op, MPI_Comm comm) {
    int code = MPI_SUCCESS;
    simulation::as_stage(Stage::agreement, [&] { code = PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm); });
    return code;
}

// The two Engine::perform, as Driver calls them. The linker's --wrap fixes these names.
extern "C" {

using Multiply = cosma::Statistics(Engine* engine, const cosma::Gemm& call, const cosma::Method& method);
using Move = cosma::Statistics(Engine* engine, const cosma::Transform& call, cosma::Redistributor* program);
Multiply __real__ZN5cosma6Engine7performERKNS_4GemmERKNS_6MethodE;
Move __real__ZN5cosma6Engine7performERKNS_9TransformEPNS_13RedistributorE;

cosma::Statistics __wrap__ZN5cosma6Engine7performERKNS_4GemmERKNS_6MethodE(Engine* engine, const cosma::Gemm& call,
                                                                           const cosma::Method& method) {
    cosma::Statistics statistics;
    simulation::as_stage(Stage::product, [&] {
        statistics = __real__ZN5cosma6Engine7performERKNS_4GemmERKNS_6MethodE(engine, call, method);
    });
    return statistics;
}

cosma::Statistics __wrap__ZN5cosma6Engine7performERKNS_9TransformEPNS_13RedistributorE(Engine* engine,
                                                                                       const cosma::Transform& call,
                                                                                       cosma::Redistributor* program) {
    cosma::Statistics statistics;
    simulation::as_stage(Stage::copy, [&] {
        statistics = __real__ZN5cosma6Engine7performERKNS_9TransformEPNS_13RedistributorE(engine, call, program);
    });
    return statistics;
}
}
