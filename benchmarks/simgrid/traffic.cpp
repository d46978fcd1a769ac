#include "traffic.hpp"

#include <simgrid/engine.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include "execute/program.hpp"
#include "kernels.hpp"
#include "mailing.hpp"

namespace simulation {
namespace {

using cosma::Index;

Cluster cluster;
std::vector<Received> received;  // by each rank
std::vector<Index> node_bytes;   // into each node, so far
std::vector<Index> planned_node_bytes;
std::vector<double> planned_core_seconds;
std::optional<double> latest_end;

void give_up_if_late(int rank) {
    if (!latest_end) return;
    const int node = cluster.node_of(rank);
    const double port = cosma::as_real(planned_node_bytes[node] - node_bytes[node]) / cluster.port_bytes_per_second;
    const double copied = cosma::as_real(received[rank].bytes - received[rank].network_bytes);
    const double core = planned_core_seconds[rank] - least_seconds(own_flops_charged(), copied);
    if (simgrid_get_clock() + std::max(port, core) <= *latest_end) return;
    std::puts("null");
    std::fflush(stdout);
    std::_Exit(0);  // all ranks at once
}

void receive(int rank, int source, int bytes) {
    const int node = cluster.node_of(rank);
    const bool within_node = cluster.node_of(source) == node;
    give_up_if_late(rank);
    received[rank].bytes += bytes;
    ++received[rank].messages;
    if (!within_node) {
        received[rank].network_bytes += bytes;
        node_bytes[node] += bytes;
    }
    charge_message(bytes, within_node);
}

}  // namespace

void count_traffic(const Cluster& modelled, int ranks) {
    cluster = modelled;
    received.resize(ranks);
    node_bytes.resize(cluster.node_of(ranks - 1) + 1);
}

void give_up_if_later(const cosma::Plan& plan, double time) {
    latest_end = time;
    planned_node_bytes.resize(node_bytes.size());
    // The plan's own nodes may be single ranks.
    const auto nodes = cosma::Nodes::filled_in_turn(plan.problem.ranks(), cluster.ranks_per_node);
    cosma::CrewTables tables;
    for (int rank = 0; rank < nodes.ranks(); ++rank) {
        cosma::Program program(plan, rank, tables);
        program.rehearse(false);
        Index words = 0;
        for (Index round = 0, tile = 0; round < plan.rounds(); ++round) {
            const cosma::InputRound& inputs = program.inputs(round);
            words += inputs.route.tally(nodes, rank).received_from_network;
            if (inputs.step.closes_tile) words += program.outputs(tile++).tally(nodes, rank).received_from_network;
        }
        const Index bytes = words * plan.problem.element.bytes;
        planned_node_bytes[nodes.of(rank)] += bytes;
        const cosma::Statistics& all = program.statistics();
        planned_core_seconds.push_back(least_seconds(all.flops, cosma::as_real(all.bytes_received - bytes)));
    }
}

Received received_by(int rank) { return received[rank]; }

Index most_messages_to_a_rank() {
    Index most = 0;
    for (const Received& one : received) most = std::max(most, one.messages);
    return most;
}

Index most_bytes_into_a_node() { return *std::max_element(node_bytes.begin(), node_bytes.end()); }

}  // namespace simulation

// The two-sided transport receives all its data here, as bytes.
int MPI_Irecv(void* buf, int count, MPI_Datatype datatype, int src, int tag, MPI_Comm comm, MPI_Request* request) {
    int rank = 0;
    PMPI_Comm_rank(comm, &rank);
    simulation::receive(rank, src, count);
    return simulation::start_receive(buf, count, datatype, src, tag, comm, request);
}
