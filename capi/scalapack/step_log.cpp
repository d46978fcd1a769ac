#include "step_log.hpp"

#include "execute/summary.hpp"
#include "transport/standard_error.hpp"

namespace cosma::scalapack {

void StepLog::nothing_moved() const {
    count({});
    if (state_.settings().log) write(Label("plan=none"));
}

void StepLog::handed_over() const {
    if (state_.settings().log)
        write(Label("plan=scalapack (%s)", reason_for_handover(routine_, state_.settings()).text()));
}

void StepLog::done(const Engine& engine, const Driver& driver) const {
    count(driver.totals());
    if (!state_.settings().log) return;
    const double seconds = MPI_Wtime() - start_;
    const Statistics& totals = driver.totals();
    std::array bytes{totals.bytes_sent, totals.network_bytes_sent};
    engine.comm().all_reduce(bytes.data(), bytes.size(), MPI_SUM);
    write(Label("rounds=%" PRId64 " bytes=%" PRId64 " workspace=%" PRId64 " seconds=%.3g nodes=%d network=%" PRId64,
                totals.rounds, bytes[0], totals.workspace_bytes, seconds, engine.machine()->nodes().count(), bytes[1]));
}

void StepLog::count(Statistics statistics) const {
    if (!state_.settings().summary) return;
    statistics.seconds = MPI_Wtime() - start_;
    add_to_summary(routine_, statistics);
}

void StepLog::write(const Label& outcome) const {
    if (state_.rank() != 0) return;
    const Label depth = k_ ? Label(" k=%" PRId64, *k_) : Label();
    const Label call("cosma: %s m=%" PRId64 " n=%" PRId64 "%s ", routine_, size_.rows, size_.cols, depth.text());
    write_line(std::string(call.text()) + outcome.text());
}

}  // namespace cosma::scalapack
