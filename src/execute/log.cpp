#include "execute/log.hpp"

#include <cstdarg>
#include <cstdio>

#include "plan/planner.hpp"
#include "transport/standard_error.hpp"

namespace cosma {
namespace {

class LogLine {
public:
    [[gnu::format(printf, 2, 3)]] void add(const char* format, ...) {
        va_list values;
        va_start(values, format);
        // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized)
        const int added = std::vsnprintf(text_.data() + length_, text_.size() - length_, format, values);
        va_end(values);
        length_ = std::min(length_ + std::max(added, 0), text_.size() - 1);
    }

    void add_figures(const LogEntry& entry) {
        const Statistics& figures = entry.statistics;
        add(" rounds=%" PRId64 " transport=%s ranks=%d/%d bytes=%" PRId64 " workspace=%" PRId64 " seconds=%.3g",
            figures.rounds, entry.transport == Transport::one_sided ? "one-sided" : "two-sided", figures.ranks_used,
            entry.ranks, figures.bytes_sent, figures.workspace_bytes, figures.seconds);
        add(" nodes=%d network=%" PRId64, figures.nodes, figures.network_bytes_sent);
    }

    void write() const { write_line(text_.data()); }

private:
    std::array<char, 512> text_{};
    std::size_t length_ = 0;
};

}  // namespace

void write_log(const Outline& call, const LogEntry& entry) {
    const Statistics& totals = entry.statistics;
    write_log(call,
              Label("rounds=%" PRId64 " bytes=%" PRId64 " workspace=%" PRId64 " seconds=%.3g nodes=%d network=%" PRId64,
                    totals.rounds, totals.bytes_sent, totals.workspace_bytes, totals.seconds, totals.nodes,
                    totals.network_bytes_sent));
}

void write_log(const Outline& call, const Label& outcome) {
    LogLine line;
    line.add("cosma: %s m=%" PRId64 " n=%" PRId64, call.name, call.size.rows, call.size.cols);
    if (call.k) line.add(" k=%" PRId64, *call.k);
    line.add(" %s", outcome.text());
    line.write();
}

void write_log(const Gemm& call, const LogEntry& entry) {
    const auto [m, n, k] = call.sizes();
    const GridShape& grid = entry.statistics.grid;
    LogLine line;
    line.add("cosma: %s op=%c%c m=%" PRId64 " n=%" PRId64 " k=%" PRId64, call.name, call.a.op, call.b.op, m, n, k);
    if (!call.multiplies()) {
        line.add(" plan=none");
    } else {
        const Schedule schedule = entry.plan != nullptr ? entry.plan->schedule : Schedule{};
        line.add(" plan=%dx%dx%d", grid[dim_m], grid[dim_n], grid[dim_k]);
        if (entry.statistics.symmetric) line.add(",symmetric");
        if (schedule.inputs[matrix_a].tree || schedule.inputs[matrix_b].tree) line.add(",broadcast-tree");
        if (schedule.output.among == Reduction::tree || schedule.output.in_node == Reduction::tree) {
            line.add(",reduction-tree");
        }
        if (entry.sharing) line.add(",shared");
        line.add(" tiles=%" PRId64 "x%" PRId64, schedule.pieces[dim_m], schedule.pieces[dim_n]);
    }
    line.add_figures(entry);
    if (entry.better_limit > 0) {
        line.add(" (a memory limit of %" PRId64 " MiB would allow a faster plan)",
                 ceil_div(entry.better_limit, 1 << 20));
    }
    line.write();
}

void write_log(const Transform& call, const LogEntry& entry) {
    LogLine line;
    line.add("cosma: %s op=%c m=%" PRId64 " n=%" PRId64, call.name, call.a.op, call.b.size().rows, call.b.size().cols);
    line.add_figures(entry);
    line.write();
}

Index find_better_limit(const Plan& plan, Constraints constraints) noexcept {
    constexpr double clearly_faster = 0.9;
    try {
        constraints.memory_limit = Constraints::unlimited;
        const Plan better = make_plan(plan.problem, constraints);
        const bool gains = better.cost.seconds < clearly_faster * plan.cost.seconds;
        return gains && better.buffers.total() > plan.buffers.total() ? better.buffers.total() : 0;
    } catch (...) {
        return 0;  // advice is not worth failing a finished multiply for
    }
}

}  // namespace cosma
