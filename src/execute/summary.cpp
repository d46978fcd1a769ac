#include "execute/summary.hpp"

#include <mpi.h>

#include <cstdio>
#include <cstring>
#include <mutex>

#include "transport/standard_error.hpp"

namespace cosma {
namespace {

struct Row {
    std::array<char, 24> routine;
    Index calls;
    double seconds;
    Index bytes;
    Index network_bytes;
};

// Nothing here has a destructor, so MPI may be finalized from an exit handler.
std::mutex table_mutex;
std::array<Row, 128> rows;  // more than there are routines
std::size_t row_count = 0;

int write_table(MPI_Comm /*self*/, int /*key*/, void* /*value*/, void* /*state*/) {
    const std::lock_guard lock(table_mutex);
    std::sort(rows.data(), rows.data() + row_count, [](const Row& x, const Row& y) { return x.seconds > y.seconds; });
    write_line(Label("cosma: %-16s %10s %12s %16s %16s", "on rank 0", "calls", "seconds", "bytes", "network").text());
    for (std::size_t i = 0; i < row_count; ++i) {
        const Row& row = rows[i];
        write_line(Label("cosma: %-16s %10" PRId64 " %12.6f %16" PRId64 " %16" PRId64, row.routine.data(), row.calls,
                         row.seconds, row.bytes, row.network_bytes)
                       .text());
    }
    return MPI_SUCCESS;
}

// MPI_Finalize deletes the attributes of MPI_COMM_SELF. A table is not worth failing a finished call for.
bool arrange_for_table() {
    int rank = -1;
    int key = MPI_KEYVAL_INVALID;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    if (rank != 0 || MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, write_table, &key, nullptr) != MPI_SUCCESS)
        return false;
    MPI_Comm_set_attr(MPI_COMM_SELF, key, nullptr);
    MPI_Comm_free_keyval(&key);
    return true;
}

}  // namespace

void add_to_summary(const char* routine, const Statistics& call) noexcept {
    static const bool writes_table = arrange_for_table();
    if (!writes_table) return;
    const std::lock_guard lock(table_mutex);
    std::size_t i = 0;
    while (i < row_count && std::strcmp(rows[i].routine.data(), routine) != 0) ++i;
    if (i == rows.size()) return;
    Row& row = rows[i];
    if (i == row_count) {
        std::snprintf(row.routine.data(), row.routine.size(), "%s", routine);
        ++row_count;
    }
    ++row.calls;
    row.seconds += call.seconds;
    row.bytes += call.bytes_sent;
    row.network_bytes += call.network_bytes_sent;
}

}  // namespace cosma
