// The commands, and what each finds. A report is printed for people by text.cpp, and as JSON by json.cpp.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/workload.hpp"

namespace cosma::cli {

struct PlanFigures {
    std::array<int64_t, 3> grid{};  // parts of m, n and k
    int64_t ranks_used = 0, rounds = 0, workspace_bytes = 0;
    bool symmetric = false;
};

struct CallFigures {
    PlanFigures plan;
    int64_t bytes_moved = 0;     // by all ranks
    int64_t bytes_per_rank = 0;  // received by the busiest
    int64_t nodes = 1;
    int64_t bytes_between_nodes = 0;  // of those moved
};

struct Timing {
    double first_seconds = 0;
    double seconds = 0;  // the median
    bool right = true;
};

struct RunReport {
    Workload workload;
    CallFigures call;
    int64_t repeat = 1;
    Timing timing;
};

struct InfoReport {
    std::string version;
    std::string mpi_library, mpi_file;
    std::string blas_library, blas_file;  // the first is empty unless the BLAS describes itself
    std::string scalapack_file;           // empty if there is none, and then ...
    std::string scalapack_absence;        // ... this says why
};

struct Contender : Timing {
    double over_limit = 0;  // the median ratio to the limit that was timed just before
};

struct BenchCase {
    Workload workload;
    CallFigures call;
    double limit_seconds = 0;
    Contender cosma;
    std::optional<Contender> scalapack;
};

struct BenchReport {
    InfoReport info;
    int ranks = 1;
    int64_t repeat = 1;
    std::vector<BenchCase> cases;
    double cosma_over_limit = 0;  // geometric means
    std::optional<double> scalapack_over_limit;
    bool right = true;
};

struct CalibrationReport {
    int ranks = 1, nodes = 1;
    double gflops = 0;              // of one thread
    double copy = 0;                // GB/s, of one rank
    std::optional<double> port;     // GB/s, into one node
    std::optional<double> latency;  // microseconds

    std::string prices() const;  // the value for COSMA_PRICES
};

struct PlannedAlgorithm {
    cosma_algorithm_t algorithm = COSMA_ALGORITHM_AUTO;
    PlanFigures plan;
    int64_t words_per_rank = 0;  // received by the busiest
    int64_t words_per_node = 0;  // likewise, from other nodes
    double predicted_seconds = 0;
    std::string failure;  // why a baseline has no plan
};

struct PlanReport {
    Workload workload;
    cosma_objective_t objective = COSMA_OBJECTIVE_TIME;
    std::optional<int64_t> memory_limit_bytes;
    int64_t lower_bound_words = 0;
    int64_t nodes = 1, ranks_per_node = 1;
    int64_t words_a_node_touches = 0;
    std::optional<double> planning_seconds;  // empty if nothing is multiplied, or it would take too long to time
    PlannedAlgorithm chosen;
    std::vector<PlannedAlgorithm> baselines;
};

RunReport run(const Request& request);      // collective
BenchReport bench(const Request& request);  // collective
CalibrationReport calibrate();              // collective
PlanReport plan(const Request& request);
InfoReport info(const Request& request);

void print_text(const RunReport& report);
void print_text(const BenchReport& report);
void print_text(const CalibrationReport& report);
void print_text(const PlanReport& report);
void print_text(const InfoReport& report);

void print_json(const RunReport& report);
void print_json(const BenchReport& report);
void print_json(const CalibrationReport& report);
void print_json(const PlanReport& report);
void print_json(const InfoReport& report);

}  // namespace cosma::cli
