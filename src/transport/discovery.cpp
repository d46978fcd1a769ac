#include "transport/discovery.hpp"

#include <fcntl.h>
#include <sched.h>
#include <unistd.h>

#include <cstdlib>
#include <optional>

namespace cosma {
namespace {

constexpr Index no_socket = -1;

[[maybe_unused]] Index socket_of(int processor) {
    const Label path("/sys/devices/system/cpu/cpu%d/topology/physical_package_id", processor);
    const int file = open(path.text(), O_RDONLY | O_CLOEXEC);
    if (file < 0) return no_socket;
    std::array<char, 16> text{};
    const bool known = read(file, text.data(), text.size() - 1) > 0;
    close(file);
    return known ? std::strtol(text.data(), nullptr, 10) : no_socket;
}

// The socket that this process is bound to. Where it runs just now would not repeat.
Index own_socket() {
    std::optional<Index> socket;
#ifdef CPU_SETSIZE
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return no_socket;
    for (int processor = 0; processor < CPU_SETSIZE; ++processor) {
        if (!CPU_ISSET(processor, &allowed)) continue;
        const Index next = socket_of(processor);
        if (socket.value_or(next) != next) return no_socket;
        socket = next;
    }
#endif
    return socket.value_or(no_socket);
}

}  // namespace

void label_nodes(const Communicator& comm, NodeRule rule, Index* labels) {
    labels[comm.rank()] = 0;
    if (comm.size() == 1) return;

    MPI_Comm host = MPI_COMM_NULL;
    check_mpi(MPI_Comm_split_type(comm.get(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host), "MPI_Comm_split_type");
    int seat = 0;
    MPI_Comm_rank(host, &seat);
    int first = comm.rank();
    const int code = MPI_Bcast(&first, 1, MPI_INT, 0, host);
    MPI_Comm_free(&host);
    check_mpi(code, "MPI_Bcast");

    const Index within_host = rule.ranks == NodeRule::socket ? own_socket() + 1 : seat / rule.ranks;
    labels[comm.rank()] = (within_host << 32) + first;
    check_mpi(MPI_Allgather(MPI_IN_PLACE, 0, MPI_INT64_T, labels, 1, MPI_INT64_T, comm.get()), "MPI_Allgather");
}

}  // namespace cosma
