// cosma run: one checked call.
#include "cli/reports.hpp"
#include "cli/statistics.hpp"
#include "cli/trial.hpp"
#include "cli/world.hpp"

namespace cosma::cli {

RunReport run(const Request& request) {
    RunReport report;
    report.workload = make_workloads(request, world_size()).front();
    report.repeat = request.repeat.value_or(1);

    const HandleOwner handle = make_handle(request);
    Trial trial(handle.get(), report.workload);
    std::vector<double> times(report.repeat);
    for (double& seconds : times) {
        seconds = trial.checked_seconds([&] { trial.call_cosma(); }, report.timing.right);
    }
    report.timing.first_seconds = times.front();
    report.timing.seconds = median(times);
    report.call = last_call(handle.get());
    return report;
}

}  // namespace cosma::cli
