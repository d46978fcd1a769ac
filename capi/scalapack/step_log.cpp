#include "step_log.hpp"

#include "execute/summary.hpp"

namespace cosma::scalapack {

void StepLog::nothing_moved() const {
    if (state_.settings().summary) {
        Statistics statistics;
        statistics.seconds = MPI_Wtime() - start_;
        add_to_summary(call_.name, statistics);
    }
    if (writes()) write_log(call_, Label("plan=none"));
}

void StepLog::handed_over(const char* reason) const {
    if (!writes()) return;
    const Label of_settings = reason_for_handover(call_.name, state_.settings());
    write_log(call_, Label("plan=scalapack (%s)", reason != nullptr ? reason : of_settings.text()));
}

}  // namespace cosma::scalapack
