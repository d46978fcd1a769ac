// cosma bench: COSMA, ScaLAPACK and the limit take turns on the same matrices, so that drift affects them alike.
#include <climits>
#include <cmath>
#include <cstdio>

#include "cli/limit.hpp"
#include "cli/scalapack.hpp"
#include "cli/statistics.hpp"
#include "cli/values.hpp"
#include "cli/world.hpp"

namespace cosma::cli {
namespace {

// Only ever appends, because a launcher forwards stderr through a pipe, and a batch job to a file.
void show_progress(const std::string& text) {
    if (world_rank() == 0) std::fputs(text.c_str(), stderr);
}

// One library's calls. The first and the last are checked.
class Series {
public:
    Series(Trial& trial, std::function<void()> call) : trial_(trial), call_(std::move(call)) {
        result_.first_seconds = trial_.checked_seconds(call_, result_.right);
    }

    void time(double limit_seconds, bool last) {
        times_.push_back(last ? trial_.checked_seconds(call_, result_.right) : trial_.seconds(call_));
        ratios_.push_back(times_.back() / limit_seconds);
    }

    Contender result() const {
        Contender result = result_;
        result.seconds = median(times_);
        result.over_limit = median(ratios_);
        return result;
    }

private:
    Trial& trial_;
    std::function<void()> call_;
    Contender result_;
    std::vector<double> times_, ratios_;
};

BenchCase measure(cosma_handle_t handle, const Workload& workload, const ScalapackLibrary& library, int64_t repeat) {
    Trial trial(handle, workload);
    Limit limit(workload);
    std::optional<ScalapackCall> scalapack;
    if (void* routine = find_in_scalapack(library, workload)) scalapack.emplace(library, routine, trial);

    limit.run();
    std::vector<Series> series;
    series.emplace_back(trial, [&] { trial.call_cosma(); });
    if (scalapack) series.emplace_back(trial, [&] { scalapack->run(); });

    const int64_t turns_a_dot = (repeat + 19) / 20;
    std::vector<double> limit_times;
    for (int64_t turn = 1; turn <= repeat; ++turn) {
        limit_times.push_back(std::max(MPI_Wtick(), seconds_of([&] { limit.run(); })));
        for (Series& calls : series) calls.time(limit_times.back(), turn == repeat);
        if (turn % turns_a_dot == 0) show_progress(".");
    }

    BenchCase result{workload, last_call(handle), median(limit_times), series.front().result(), std::nullopt};
    if (scalapack) result.scalapack = series.back().result();
    check(cosma_release_workspace(handle));
    return result;
}

ScalapackLibrary agree_on_scalapack(const std::string& name) {
    ScalapackLibrary library = load_scalapack(name);
    const bool loaded = library.handle != nullptr;
    if (on_all_ranks(loaded)) return library;
    if (loaded) library = {nullptr, "", library.file + " cannot be used on every rank"};
    if (!name.empty() && name != "none") refuse("--scalapack: " + library.absence);
    return library;
}

void summarise(BenchReport& report) {
    const double exponent = 1.0 / static_cast<double>(report.cases.size());
    report.cosma_over_limit = 1;
    for (const BenchCase& result : report.cases) {
        report.cosma_over_limit *= std::pow(result.cosma.over_limit, exponent);
        report.right &= result.cosma.right;
        if (!result.scalapack) continue;
        report.scalapack_over_limit =
            report.scalapack_over_limit.value_or(1) * std::pow(result.scalapack->over_limit, exponent);
        report.right &= result.scalapack->right;
    }
}

}  // namespace

BenchReport bench(const Request& request) {
    BenchReport report;
    report.ranks = world_size();
    report.repeat = request.repeat.value_or(5);
    const std::vector<Workload> workloads = make_workloads(request, report.ranks);
    for (const Workload& workload : workloads) {
        const auto [least, most] =
            std::minmax({workload.m, workload.n, workload.routine->takes(Parameter::k) ? workload.k : 1});
        if (least < 1 || most > INT_MAX) refuse("bench needs m, n and k from 1 to " + with_commas(INT_MAX));
    }

    const ScalapackLibrary library = agree_on_scalapack(request.scalapack);
    report.info = describe_libraries(library);
    const HandleOwner handle = make_handle(request);
    for (const Workload& workload : workloads) {
        show_progress("[" + std::to_string(report.cases.size() + 1) + "/" + std::to_string(workloads.size()) + "] " +
                      (workload.shape ? name_of(*workload.shape, shape_names) : "custom") + " ");
        report.cases.push_back(measure(handle.get(), workload, library, report.repeat));
        show_progress("\n");
    }
    exit_blacs(library);
    summarise(report);
    return report;
}

}  // namespace cosma::cli
