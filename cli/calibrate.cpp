// cosma calibrate: measures the prices that the planner weighs.
#include <chrono>
#include <cstring>
#include <ctime>

#include "cli/limit.hpp"
#include "cli/network.hpp"
#include "cli/reports.hpp"
#include "cli/statistics.hpp"
#include "cli/values.hpp"
#include "cli/world.hpp"

namespace cosma::cli {
namespace {

constexpr double seconds_a_measurement = 0.5;  // long enough for a processor to settle at its clock under load

struct Pace {
    double wall_seconds = 0, processor_seconds = 0;  // a call; the second is summed over this rank's threads
};

// All ranks repeat the work over the same stretch of time, so none has the node to itself.
Pace pace_of(const std::function<void()>& work) {
    using Clock = std::chrono::steady_clock;
    work();  // starts BLAS's threads, and touches its buffers
    MPI_Barrier(MPI_COMM_WORLD);
    const Clock::time_point start = Clock::now();
    const std::clock_t processor_start = std::clock();
    double calls = 0, seconds = 0;
    while (seconds < seconds_a_measurement) {
        work();
        ++calls;
        seconds = std::chrono::duration<double>(Clock::now() - start).count();
    }
    return {seconds / calls, static_cast<double>(std::clock() - processor_start) / CLOCKS_PER_SEC / calls};
}

// BLAS has no portable way to set or ask for its threads, but T busy threads use T seconds of processor time a second.
double gflops_of_a_thread() {
    Workload product;  // like one round of a large multiply: deep enough for BLAS's full speed
    product.m = product.n = 1024;
    product.k = 512;
    Limit blas(product);
    const Pace pace = pace_of([&] { blas.run(); });
    return median_over_ranks(product.gflops(std::max(pace.wall_seconds, pace.processor_seconds)));
}

// Column by column, as panels are packed: for one huge copy, memcpy has a way past the cache that packing does not get.
double bytes_copied_per_second(int64_t ranks_on_node) {
    // Source and target together exceed a core's share of any cache, and the cache that a lone rank can reach.
    constexpr int64_t least_bytes_a_rank = 16 << 20, least_bytes_a_node = 128 << 20, column_bytes = 16 << 10;
    const int64_t columns = std::max(least_bytes_a_rank, least_bytes_a_node / ranks_on_node) / column_bytes;
    const Dims size = {column_bytes / sizeof(double), columns};
    std::array<Array, 3> arrays = allocate_everywhere(Workload(), {size, size});
    const auto* source = static_cast<const char*>(arrays[0].data());
    auto* target = static_cast<char*>(arrays[1].data());
    const Pace pace = pace_of([&] {
        for (int64_t j = 0; j < columns; ++j) {
            std::memcpy(target + j * column_bytes, source + j * column_bytes, column_bytes);
        }
    });
    return median_over_ranks(static_cast<double>(columns * column_bytes) / pace.wall_seconds);
}

}  // namespace

std::string CalibrationReport::prices() const {
    std::string text = "gflops=" + in_three_digits(gflops) + ",copy=" + in_three_digits(copy);
    if (port) text += ",port=" + in_three_digits(*port);
    if (latency) text += ",latency=" + in_three_digits(*latency);
    return text;
}

CalibrationReport calibrate() {
    const Nodes nodes = find_nodes();
    CalibrationReport report;
    report.ranks = world_size();
    report.nodes = static_cast<int>(nodes.ranks.size());
    report.gflops = gflops_of_a_thread();
    report.copy = bytes_copied_per_second(static_cast<int64_t>(nodes.ranks[nodes.mine].size())) / 1e9;
    if (report.nodes > 1) {
        report.port = port_bytes_per_second(nodes) / 1e9;
        report.latency = seconds_per_small_message(nodes) * 1e6;
    }
    return report;
}

}  // namespace cosma::cli
