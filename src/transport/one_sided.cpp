#include "transport/one_sided.hpp"

#include "transport/window_turn.hpp"

namespace cosma {
namespace {

enum Stage { awaiting_notice, getting, acknowledging };  // a new Message is at the first

}  // namespace

void OneSidedLink::resize(Index bytes) {
    if (bytes == bytes_) return;
    if (window_ != MPI_WIN_NULL) {
        MPI_Win window = window_;
        forget();
        check_mpi(MPI_Win_unlock_all(window), "MPI_Win_unlock_all");
        check_mpi(MPI_Win_free(&window), "MPI_Win_free");
    }
    if (bytes == 0) return;

    const WindowTurn turn(comm());
    MPI_Win window = MPI_WIN_NULL;
    const int code = MPI_Win_allocate(bytes, 1, MPI_INFO_NULL, comm().get(), static_cast<void*>(&memory_), &window);
    if (code != MPI_SUCCESS) {
        // Open MPI gives the same error class whatever the cause.
        throw Error(Fault::out_of_memory,
                    "cannot allocate a window of %" PRId64
                    " bytes: MPI lacks the memory, or one-sided transfers on this network; the two-sided transport "
                    "needs no window (%s)",
                    bytes, mpi_error(code, "MPI_Win_allocate").what());
    }
    window_ = window;
    bytes_ = bytes;
    check_mpi(MPI_Win_set_errhandler(window_, MPI_ERRORS_RETURN), "MPI_Win_set_errhandler");
    check_mpi(MPI_Win_lock_all(MPI_MODE_NOCHECK, window_), "MPI_Win_lock_all");
}

void OneSidedLink::forget() {
    window_ = MPI_WIN_NULL;
    memory_ = nullptr;
    bytes_ = 0;
}

MPI_Aint OneSidedLink::publish(const std::byte* data) {
    check_mpi(MPI_Win_sync(window_), "MPI_Win_sync");
    return data - memory_;
}

// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): the requests are completed by later calls.
void OneSidedLink::advance(Message& message) {
    if (message.stage != awaiting_notice || !is_done(message.request)) return;
    check_mpi(MPI_Rget(message.data, message.bytes, MPI_BYTE, message.peer, message.displacement, message.bytes,
                       MPI_BYTE, window_, &message.request),
              "MPI_Rget");
    message.stage = getting;
}

bool OneSidedLink::received(Message& message) {
    advance(message);
    if (message.stage == getting && is_done(message.request)) {
        check_mpi(MPI_Isend(nullptr, 0, MPI_BYTE, message.peer, receipt_tag(message), comm().get(), &message.request),
                  "MPI_Isend");
        message.stage = acknowledging;
    }
    return message.stage == acknowledging && is_done(message.request);
}
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)

}  // namespace cosma
