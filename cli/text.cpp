// Reports for people.
#include <algorithm>
#include <cstdio>

#include "cli/reports.hpp"
#include "cli/values.hpp"

namespace cosma::cli {
namespace {

using Row = std::vector<std::string>;

void print_line(const char* label, const std::string& text) { std::printf("%-11s %s\n", label, text.c_str()); }

// The first column is aligned left, and the others right. A row may be shorter than the first.
void print_table(const std::vector<Row>& rows) {
    std::vector<int> widths(rows.front().size());
    for (const Row& row : rows) {
        for (size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], static_cast<int>(row[i].size()));
    }
    std::printf("\n");
    for (const Row& row : rows) {
        std::printf("%-*s", widths[0], row[0].c_str());
        for (size_t i = 1; i < row.size(); ++i) std::printf("  %*s", widths[i], row[i].c_str());
        std::printf("\n");
    }
}

std::string duration(double seconds) {
    if (seconds >= 0.9995) return formatted("%.2f s", seconds);
    return seconds >= 0.9995e-3 ? formatted("%.3g ms", seconds * 1e3) : formatted("%.3g us", seconds * 1e6);
}

std::string bytes(int64_t count) { return in_binary_units(static_cast<double>(count)); }

std::string counted(int64_t count, const std::string& noun) {
    return with_commas(count) + " " + noun + (count == 1 ? "" : "s");
}

template <size_t length>
std::string crossed(const std::array<int64_t, length>& sizes) {
    std::string text;
    for (const int64_t size : sizes) text += (text.empty() ? "" : " x ") + with_commas(size);
    return text;
}

std::string formula(const Workload& workload) {
    const auto op = [](const char* name, char trans) {
        return name + std::string(trans == 'N' ? "" : trans == 'T' ? "^T" : "^H");
    };
    const auto factor = [](int64_t value) { return value == 1 ? "" : std::to_string(value) + " "; };
    const std::string old_c = (workload.beta < 0 ? " - " : " + ") + factor(std::abs(workload.beta)) + "C";
    return "C = " + factor(workload.alpha) + op("A", workload.transa) + " " +
           op(workload.a_is_b ? "A" : "B", workload.transb) + (workload.beta == 0 ? "" : old_c);
}

// As in "syrk in double, with uplo = L, transa = N, alpha = 1, beta = 0".
std::string call_summary(const Workload& workload, bool with_sizes) {
    std::string values;
    for (const Parameter parameter : workload.routine->parameters) {
        const auto letter = workload.letter(parameter);
        const auto number = workload.number(parameter);
        const bool is_size = number && parameter != Parameter::alpha && parameter != Parameter::beta;
        if ((!letter && !number) || (is_size && !with_sizes)) continue;
        values += (values.empty() ? "" : ", ") + name_of(parameter, parameter_names) + " = " +
                  (letter ? std::string(1, *letter) : with_commas(*number));
    }
    return workload.routine->name + " in " + name_of(workload.type, type_names) + ", with " + values;
}

bool only_moves(const Workload& workload) { return workload.routine->form == Form::sum; }

std::string speed_unit(const Workload& workload) { return only_moves(workload) ? "GB/s" : "GFLOP/s"; }

std::string speed(const Workload& workload, double seconds) {
    return formatted("%.1f", only_moves(workload) ? workload.gigabytes_a_second(seconds) : workload.gflops(seconds));
}

void print_workload(const Workload& workload) {
    if (workload.routine->is_gemm()) {
        print_line("product", formula(workload) + " in " + name_of(workload.type, type_names) +
                                  ", with m = " + with_commas(workload.m) + ", n = " + with_commas(workload.n) +
                                  ", k = " + with_commas(workload.k));
    } else {
        print_line("routine", call_summary(workload, true));
    }
    std::string layout = name_of(workload.layout, layout_names) + " on ";
    if (workload.layout == LayoutKind::block_cyclic) {
        layout += "a " + crossed(workload.grid) + " grid, in blocks of " + crossed(workload.block);
        if (workload.block_c != workload.block) layout += " (C: " + crossed(workload.block_c) + ")";
    } else {
        layout += counted(workload.ranks, "rank");
    }
    print_line("layout", layout);
}

std::string plan_summary(const PlanFigures& plan, int ranks) {
    if (plan.grid[0] == 0) return "nothing to multiply";
    return "m x n x k cut " + crossed(plan.grid) + ", on " + with_commas(plan.ranks_used) + " of " +
           counted(ranks, "rank") + ", in " + counted(plan.rounds, "round") + (plan.symmetric ? ", one triangle" : "");
}

void add_contender(Row& row, const Workload& workload, const Contender& contender) {
    row.push_back(duration(contender.seconds));
    row.push_back(speed(workload, contender.seconds));
    row.push_back(contender.right ? formatted("%.2f", contender.over_limit) : "WRONG");
}

}  // namespace

void print_text(const InfoReport& report) {
    print_line("COSMA", report.version);
    const auto place = [](const std::string& file) { return file.empty() ? "linked into the command" : file; };
    print_line("MPI", place(report.mpi_file) + " (" + report.mpi_library + ")");
    print_line("dgemm_",
               place(report.blas_file) + (report.blas_library.empty() ? "" : " (" + report.blas_library + ")"));
    print_line("ScaLAPACK", report.scalapack_file.empty() ? report.scalapack_absence : report.scalapack_file);
}

void print_text(const RunReport& report) {
    const Timing& timing = report.timing;
    print_workload(report.workload);
    const bool is_gemm = report.workload.routine->is_gemm();
    print_line("plan", is_gemm ? plan_summary(report.call.plan, report.workload.ranks)
                               : counted(report.call.plan.rounds, "round"));
    print_line("workspace", bytes(report.call.plan.workspace_bytes) + " a rank");
    print_line("moved", bytes(report.call.bytes_moved) + " in all, and at most " + bytes(report.call.bytes_per_rank) +
                            " to one rank");
    print_line("network",
               bytes(report.call.bytes_between_nodes) + " of that, among " + counted(report.call.nodes, "node"));
    const std::string calls =
        " (median of " + counted(report.repeat, "call") + "; the first took " + duration(timing.first_seconds) + ")";
    print_line("time", duration(timing.seconds) + (report.repeat > 1 ? calls : ""));
    print_line("speed", speed(report.workload, timing.seconds) + " " + speed_unit(report.workload) +
                            (is_gemm && report.call.plan.symmetric ? ", counting both triangles" : ""));
    print_line("result", timing.right ? "right (Freivalds' test, in exact arithmetic)" : "WRONG");
}

void print_text(const BenchReport& report) {
    const Workload& first = report.cases[0].workload;
    const std::string unit = speed_unit(first);
    print_text(report.info);
    if (!first.routine->is_gemm()) print_line("routine", call_summary(first, false));
    print_line("method", counted(report.ranks, "rank") + " on " + counted(report.cases[0].call.nodes, "node") + ", " +
                             name_of(first.type, type_names) + ", median of " + counted(report.repeat, "call") +
                             " after a first");

    std::vector<Row> rows = {{"shape", only_moves(first) ? "m x n" : "m x n x k", "limit", "COSMA", unit, "/limit"}};
    Row means = {"geometric mean", "", "", "", "", formatted("%.2f", report.cosma_over_limit)};
    if (report.scalapack_over_limit) {
        rows[0].insert(rows[0].end(), {"ScaLAPACK", unit, "/limit", "speed-up"});
        means.insert(means.end(), {"", "", formatted("%.2f", *report.scalapack_over_limit)});
    }
    const bool has_network = report.cases[0].call.nodes > 1;
    if (has_network) rows[0].emplace_back("between nodes");
    for (const BenchCase& result : report.cases) {
        const Workload& workload = result.workload;
        Row row = {workload.shape ? name_of(*workload.shape, shape_names) : "custom",
                   only_moves(first) ? crossed(Dims{workload.m, workload.n})
                                     : crossed(std::array{workload.m, workload.n, workload.k}),
                   duration(result.limit_seconds)};
        add_contender(row, workload, result.cosma);
        if (result.scalapack) {
            add_contender(row, workload, *result.scalapack);
            row.push_back(formatted("%.2f", result.scalapack->seconds / result.cosma.seconds));
        }
        if (has_network) row.push_back(bytes(result.call.bytes_between_nodes));
        rows.push_back(row);
    }
    if (report.cases.size() > 1) rows.push_back(means);
    print_table(rows);
    std::printf("\nThe limit is each rank's share of the %s, with no communication.\n",
                only_moves(first) ? "matrix in one copy" : "work in one BLAS call");
    if (!report.info.scalapack_file.empty() && !report.scalapack_over_limit)
        std::puts("This ScaLAPACK has no routine that does the same.");
    std::puts(report.right ? "Every result is right." : "A result is WRONG.");
}

// Only the assignment goes to stdout, so that a shell can export it.
void print_text(const CalibrationReport& report) {
    if (report.nodes == 1) {
        std::fputs("cosma: port and latency are left out, since all ranks are on one node; run on two or more\n",
                   stderr);
    }
    std::printf("COSMA_PRICES=%s\n", report.prices().c_str());
}

void print_text(const PlanReport& report) {
    const Workload& workload = report.workload;
    print_workload(workload);
    print_line("machine", counted(report.nodes, "node") + " of " + counted(report.ranks_per_node, "rank"));
    print_line("objective", name_of(report.objective, objective_names));
    print_line("memory", report.memory_limit_bytes ? bytes(*report.memory_limit_bytes) + " a rank" : "unlimited");
    print_line("plan", plan_summary(report.chosen.plan, workload.ranks));

    std::vector<PlannedAlgorithm> plans = {report.chosen};
    plans.insert(plans.end(), report.baselines.begin(), report.baselines.end());
    std::vector<Row> rows = {{"algorithm", "grid", "idle ranks", "rounds", "workspace", "words a rank", "/bound"}};
    const bool has_two_levels = report.nodes > 1 && report.ranks_per_node > 1;
    if (has_two_levels) rows[0].insert(rows[0].end(), {"words a node", "/touched"});
    std::string notes = report.baselines.empty() ? "For this many ranks, ask for a baseline with --algorithm.\n" : "";
    for (const auto& [algorithm, plan, words, node_words, seconds, failure] : plans) {
        const std::string name = algorithm == COSMA_ALGORITHM_AUTO ? "cosma" : name_of(algorithm, algorithm_names);
        if (!failure.empty()) {
            notes.append(name).append(" has no plan: ").append(failure).append("\n");
            continue;
        }
        const auto bound = static_cast<double>(report.lower_bound_words);
        rows.push_back({name, crossed(plan.grid), with_commas(workload.ranks - plan.ranks_used),
                        with_commas(plan.rounds), bytes(plan.workspace_bytes), with_commas(words),
                        bound > 0 ? formatted("%.3f", static_cast<double>(words) / bound) : "-"});
        if (!has_two_levels) continue;
        const auto touched = static_cast<double>(std::max<int64_t>(1, report.words_a_node_touches));
        rows.back().insert(rows.back().end(),
                           {with_commas(node_words), formatted("%.3f", static_cast<double>(node_words) / touched)});
    }
    rows.push_back({"lower bound", "", "", "", "", with_commas(report.lower_bound_words)});
    print_table(rows);
    std::printf("\n%sWords are the matrix elements that the busiest rank receives.\n", notes.c_str());
    std::printf("The bound is for the whole product, with work and data spread evenly over all ranks.\n");
    if (has_two_levels) std::printf("A node's are those from other nodes, beside the least that a node must touch.\n");
}

}  // namespace cosma::cli
