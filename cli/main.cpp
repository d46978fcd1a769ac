// The `cosma` command. Under a launcher, rank 0 alone prints.
#include <cstdio>
#include <cstdlib>
#include <exception>

#include "cli/failure.hpp"
#include "cli/launcher.hpp"
#include "cli/reports.hpp"
#include "cli/world.hpp"

namespace cosma::cli {
namespace {

// MPI starts only where it is needed: on a login node, or in a shell that srun started, MPI_Init may fail or hang.
class Session {
public:
    Session() = default;
    ~Session() {
        if (started_) MPI_Finalize();
    }
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;

    void start_mpi() {
        int provided = 0;
        MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
        started_ = true;
        launcher_.require_one_job();
        is_one_job_ = true;
    }

    bool prints() const { return is_one_job_ ? world_rank() == 0 : launcher_.started_this_first(); }

    // Launchers end the job at the first rank that fails. Without MPI_Finalize to wait in, a silent rank that failed
    // could end it before rank 0 has said why.
    Exit exit_for(const Failure& failure) const { return is_one_job_ || prints() ? failure.exit : Exit::success; }

private:
    Launcher launcher_;
    bool started_ = false;
    bool is_one_job_ = false;  // MPI has joined all the processes that were launched
};

// Any exception but a Failure may be this rank's alone. It is left uncaught, so that no collective destructor runs.
[[noreturn]] void abort_job() {
    try {
        if (std::current_exception()) throw;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "cosma: %s\n", error.what());
    }
    int started = 0;
    MPI_Initialized(&started);
    if (started != 0) MPI_Abort(MPI_COMM_WORLD, static_cast<int>(Exit::failure));
    std::_Exit(static_cast<int>(Exit::failure));
}

Exit execute(const Request& request, Session& session) {
    const auto print = [&](const auto& report) {
        if (session.prints()) request.json ? print_json(report) : print_text(report);
        return report;
    };
    bool right = true;
    switch (request.command) {
        case Command::help:
            if (session.prints()) std::fputs(request.help.c_str(), stdout);
            break;
        case Command::info:
            print(info(request));
            break;
        case Command::plan:
            print(plan(request));
            break;
        case Command::run:
            session.start_mpi();
            right = print(run(request)).timing.right;
            break;
        case Command::calibrate:
            session.start_mpi();
            print(calibrate());
            break;
        case Command::bench:
            session.start_mpi();
            right = print(bench(request)).right;
            break;
    }
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) throw Failure(Exit::failure, "cannot write the output");
    if (!right)
        throw Failure(Exit::wrong_result, request.routine->is_gemm() ? "the product is wrong" : "the result is wrong");
    return Exit::success;
}

}  // namespace
}  // namespace cosma::cli

int main(int argc, char** argv) {
    using namespace cosma::cli;
    std::set_terminate(abort_job);
    Session session;
    try {
        return static_cast<int>(execute(parse_arguments(argc, argv), session));
    } catch (const Failure& failure) {
        const char* hint = failure.exit == Exit::bad_usage ? " (see --help)" : "";
        if (session.prints()) std::fprintf(stderr, "cosma: %s%s\n", failure.what(), hint);
        return static_cast<int>(session.exit_for(failure));
    }
}
