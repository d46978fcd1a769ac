#include "kernels.hpp"

#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <xbt/config.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <unordered_map>

#include "transport/copy.hpp"

namespace simulation {
namespace {

// These describe the simulated cluster, and are deliberately not the planner's own constants.
constexpr double seconds_per_message = 1e-6;
constexpr double blas_depth = 384;              // BLAS sweeps over C once for each such part of k,
constexpr double exposed_share = 0.25;          // and hides the rest of that behind its arithmetic
constexpr double bytes_per_thread = 128 << 10;  // a copy wakes a thread for no less

Cluster cluster;
bool computing = false;
Charges all;

struct Account {
    double owed_seconds = 0;
    double flops = 0;
};

Account& own_account() {
    static std::unordered_map<aid_t, Account> accounts;
    return accounts[sg_actor_self_get_pid()];
}

// SimGrid merges events that lie closer than its precision, so a sleep may end early, and a shorter one is lengthened.
// Each rank therefore keeps an account, in which these errors cancel.
void spend(double& total, double seconds) {
    total += seconds;
    static const double precision = sg_cfg_get_double("surf/precision");
    double& owed = own_account().owed_seconds;
    owed += seconds;
    if (owed < precision) return;
    const double start = simgrid_get_clock();
    sg_actor_sleep_for(owed);
    owed -= simgrid_get_clock() - start;
}

// By one thread.
double seconds_to_move(double words) { return words * sizeof(double) / cluster.memory_bytes_per_second; }

void charge_product(double m, double n, double k) {
    all.flops += 2 * m * n * k;
    own_account().flops += 2 * m * n * k;
    const double packed = m * k + k * n;
    const double swept = 2 * m * n * std::ceil(k / blas_depth);
    const double arithmetic = 2 * m * n * k / cluster.flops_per_second;
    spend(all.blas_seconds, (arithmetic + seconds_to_move(2 * packed + exposed_share * swept)) / cluster.threads);
}

void charge_copy(const cosma::Copy& copy) {
    const double accesses = copy.blend.beta == 0.0 ? 2 : 3;
    const auto words = static_cast<double>(copy.rows.selection.size * copy.chunk.size());
    const double threads =
        std::clamp<double>(std::floor(words * sizeof(double) / bytes_per_thread), 1, cluster.threads);
    spend(all.copy_seconds, seconds_to_move(accesses * words) / threads);
}

}  // namespace

void charge_kernels(const Cluster& modelled, bool for_real) {
    cluster = modelled;
    computing = for_real;
}

Charges charged_to_all_ranks() { return all; }
double own_flops_charged() { return own_account().flops; }

double least_seconds(double flops, double bytes) {
    return flops / cluster.flops_per_second / cluster.threads + 2 * bytes / cluster.memory_bytes_per_second;
}

void charge_message(int bytes, bool within_node) {
    spend(all.message_seconds, seconds_per_message + least_seconds(0, within_node ? bytes : 0));
}

}  // namespace simulation

// The linker's --wrap fixes these names.
extern "C" {

void __real_dgemm_(const char* transa, const char* transb, const int* m, const int* n, const int* k, const void* alpha,
                   const void* a, const int* lda, const void* b, const int* ldb, const void* beta, void* c,
                   const int* ldc, std::size_t transa_length, std::size_t transb_length);

void __wrap_dgemm_(const char* transa, const char* transb, const int* m, const int* n, const int* k, const void* alpha,
                   const void* a, const int* lda, const void* b, const int* ldb, const void* beta, void* c,
                   const int* ldc, std::size_t transa_length, std::size_t transb_length) {
    simulation::charge_product(*m, *n, *k);
    if (!simulation::computing) return;
    __real_dgemm_(transa, transb, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc, transa_length, transb_length);
}

void __real__ZN5cosma7performERKNS_4CopyE(const cosma::Copy& copy);

void __wrap__ZN5cosma7performERKNS_4CopyE(const cosma::Copy& copy) {
    simulation::charge_copy(copy);
    if (simulation::computing) __real__ZN5cosma7performERKNS_4CopyE(copy);
}
}
