// Reports for programs. Fields may be added, but never renamed. The only file that includes nlohmann-json.
#include <cstdio>
#include <nlohmann/json.hpp>

#include "cli/reports.hpp"
#include "cli/values.hpp"

namespace cosma::cli {
namespace {

using Json = nlohmann::ordered_json;

// A file's name need not be UTF-8.
void print(const Json& json) { std::puts(json.dump(2, ' ', false, Json::error_handler_t::replace).c_str()); }

template <class T>
Json or_null(const std::optional<T>& value) {
    return value ? Json(*value) : Json();
}

Json or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

Json json_of(const Workload& workload) {
    Json layout = {{"name", name_of(workload.layout, layout_names)}};
    if (workload.layout == LayoutKind::block_cyclic) {
        layout["grid"] = workload.grid;
        layout["block"] = workload.block;
        layout["block_c"] = workload.block_c;
    }
    Json json = {{"routine", workload.routine->name},
                 {"shape", workload.shape ? Json(name_of(*workload.shape, shape_names)) : Json()},
                 {"m", workload.m},
                 {"n", workload.n},
                 {"k", workload.k},
                 {"type", name_of(workload.type, type_names)},
                 {"transa", std::string(1, workload.transa)},
                 {"transb", std::string(1, workload.transb)},
                 {"a_is_b", workload.a_is_b},
                 {"alpha", workload.alpha},
                 {"beta", workload.beta},
                 {"ranks", workload.ranks},
                 {"layout", layout}};
    for (const Parameter parameter : workload.routine->parameters) {
        if (const auto letter = workload.letter(parameter))
            json[name_of(parameter, parameter_names)] = std::string(1, *letter);
    }
    return json;
}

void add(Json& json, const PlanFigures& plan) {
    json["grid"] = plan.grid;
    json["ranks_used"] = plan.ranks_used;
    json["rounds"] = plan.rounds;
    json["workspace_bytes"] = plan.workspace_bytes;
    json["symmetric"] = plan.symmetric;
}

void add(Json& json, const CallFigures& call) {
    add(json, call.plan);
    json["bytes_moved"] = call.bytes_moved;
    json["bytes_per_rank"] = call.bytes_per_rank;
    json["nodes"] = call.nodes;
    json["bytes_between_nodes"] = call.bytes_between_nodes;
}

void add(Json& json, const Workload& workload, const Timing& timing) {
    json["first_seconds"] = timing.first_seconds;
    json["seconds"] = timing.seconds;
    json["gflops"] = workload.gflops(timing.seconds);
    json["right"] = timing.right;
}

void add(Json& json, const PlannedAlgorithm& planned) {
    json["algorithm"] = name_of(planned.algorithm, algorithm_names);
    if (planned.failure.empty()) {
        add(json, planned.plan);
        json["words_per_rank"] = planned.words_per_rank;
        json["words_per_node"] = planned.words_per_node;
        json["predicted_seconds"] = planned.predicted_seconds;
    } else {
        json["error"] = planned.failure;
    }
}

Json json_of(const Workload& workload, const Contender& contender) {
    Json json;
    add(json, workload, contender);
    json["over_limit"] = contender.over_limit;
    return json;
}

Json json_of(const InfoReport& report) {
    return {{"version", report.version},
            {"mpi_library", report.mpi_library},
            {"mpi_file", or_null(report.mpi_file)},
            {"blas_library", or_null(report.blas_library)},
            {"blas_file", or_null(report.blas_file)},
            {"scalapack_file", or_null(report.scalapack_file)}};
}

}  // namespace

void print_json(const InfoReport& report) { print(json_of(report)); }

void print_json(const RunReport& report) {
    Json json = json_of(report.workload);
    add(json, report.call);
    json["repeat"] = report.repeat;
    add(json, report.workload, report.timing);
    print(json);
}

void print_json(const BenchReport& report) {
    Json json = json_of(report.info);
    json["ranks"] = report.ranks;
    json["repeat"] = report.repeat;
    for (const BenchCase& result : report.cases) {
        Json entry = json_of(result.workload);
        add(entry, result.call);
        entry["limit_seconds"] = result.limit_seconds;
        entry["cosma"] = json_of(result.workload, result.cosma);
        entry["scalapack"] = result.scalapack ? json_of(result.workload, *result.scalapack) : Json();
        json["cases"].push_back(entry);
    }
    json["mean_over_limit"] = {{"cosma", report.cosma_over_limit}, {"scalapack", or_null(report.scalapack_over_limit)}};
    json["right"] = report.right;
    print(json);
}

void print_json(const CalibrationReport& report) {
    print({{"ranks", report.ranks},
           {"nodes", report.nodes},
           {"gflops", report.gflops},
           {"copy", report.copy},
           {"port", or_null(report.port)},
           {"latency", or_null(report.latency)},
           {"prices", report.prices()}});
}

void print_json(const PlanReport& report) {
    Json json = json_of(report.workload);
    json.erase("alpha");
    json.erase("beta");
    json["objective"] = name_of(report.objective, objective_names);
    json["memory_limit_bytes"] = or_null(report.memory_limit_bytes);
    add(json, report.chosen);
    json["lower_bound_words"] = report.lower_bound_words;
    json["nodes"] = report.nodes;
    json["ranks_per_node"] = report.ranks_per_node;
    json["words_a_node_touches"] = report.words_a_node_touches;
    json["planning_seconds"] = or_null(report.planning_seconds);
    json["baselines"] = Json::array();
    for (const PlannedAlgorithm& baseline : report.baselines) {
        Json entry;
        add(entry, baseline);
        json["baselines"].push_back(entry);
    }
    print(json);
}

}  // namespace cosma::cli
