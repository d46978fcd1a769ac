#include "kernels.hpp"

#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <xbt/config.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <unordered_map>
#include <utility>

#include "timeline.hpp"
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
    const void* last_product = nullptr;
    double last_depth = 0;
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

void charge_blas(double flops, double packed, double written, double depth, int threads) {
    all.flops += flops;
    own_account().flops += flops;
    const double swept = 2 * written * std::ceil(depth / blas_depth);
    const double arithmetic = flops / cluster.flops_per_second;
    spend(all.blas_seconds, (arithmetic + seconds_to_move(2 * packed + exposed_share * swept)) / threads);
}

void charge_product(double m, double n, double k, const void* c) {
    own_account().last_product = c;
    own_account().last_depth = k;
    charge_update(m * n, m + n, k);
}

// A block that the diagonal crosses is multiplied aside, and copied under a mask.
void count_discarded(cosma::Extent size, const void* from, const cosma::Stairs& mask) {
    Account& account = own_account();
    if (from != std::exchange(account.last_product, nullptr) || mask.strict) return;
    for (cosma::Index col = 0; col < size.cols; ++col) {
        const cosma::Index unwanted = size.rows - mask.wanted({0, size.rows}, col).size();
        all.discarded_flops += 2 * account.last_depth * cosma::as_real(unwanted);
    }
}

}  // namespace

void charge_update(double elements, double edges, double depth) {
    charge_blas(2 * elements * depth, edges * depth, elements, depth, cluster.threads);
}

void charge_triangular(double order, double columns) {
    charge_blas(order * order * columns, order * (order / 2 + columns), order * columns, order, cluster.threads);
}

// Threads gain little on a matrix of this size.
void charge_leaf(double order, double flops) {
    note_leaf();
    charge_blas(flops, order * order / 2, order * order / 2, order, 1);
}

void charge_copy(double words, bool reads_target) {
    const double threads =
        std::clamp<double>(std::floor(words * sizeof(double) / bytes_per_thread), 1, cluster.threads);
    spend(all.copy_seconds, seconds_to_move((reads_target ? 3 : 2) * words) / threads);
}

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
    simulation::charge_product(*m, *n, *k, c);
    if (!simulation::computing) return;
    __real_dgemm_(transa, transb, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc, transa_length, transb_length);
}

using RankUpdate = void(const char* uplo, const char* trans, const int* n, const int* k, const void* alpha,
                        const void* a, const int* lda, const void* beta, void* c, const int* ldc, std::size_t,
                        std::size_t);
using Triangular = void(const char* side, const char* uplo, const char* trans, const char* diag, const int* m,
                        const int* n, const void* alpha, const void* a, const int* lda, void* b, const int* ldb,
                        std::size_t, std::size_t, std::size_t, std::size_t);
using OnHalf = void(const char* uplo, const int* n, void* a, const int* lda, int* info, std::size_t);
using OnTriangle = void(const char* uplo, const char* diag, const int* n, void* a, const int* lda, int* info,
                        std::size_t, std::size_t);
RankUpdate __real_dsyrk_;
Triangular __real_dtrsm_, __real_dtrmm_;
OnHalf __real_dpotrf_, __real_dlauum_;
OnTriangle __real_dtrtri_;

void __wrap_dsyrk_(const char* uplo, const char* trans, const int* n, const int* k, const void* alpha, const void* a,
                   const int* lda, const void* beta, void* c, const int* ldc, std::size_t /*length*/,
                   std::size_t /*length*/) {
    simulation::charge_update(*n * (*n + 1.0) / 2, 2.0 * *n, *k);
    if (simulation::computing) __real_dsyrk_(uplo, trans, n, k, alpha, a, lda, beta, c, ldc, 1, 1);
}

void __wrap_dtrsm_(const char* side, const char* uplo, const char* trans, const char* diag, const int* m, const int* n,
                   const void* alpha, const void* a, const int* lda, void* b, const int* ldb, std::size_t /*length*/,
                   std::size_t /*length*/, std::size_t /*length*/, std::size_t /*length*/) {
    simulation::charge_triangular(*side == 'L' ? *m : *n, *side == 'L' ? *n : *m);
    if (simulation::computing) __real_dtrsm_(side, uplo, trans, diag, m, n, alpha, a, lda, b, ldb, 1, 1, 1, 1);
}

void __wrap_dtrmm_(const char* side, const char* uplo, const char* trans, const char* diag, const int* m, const int* n,
                   const void* alpha, const void* a, const int* lda, void* b, const int* ldb, std::size_t /*length*/,
                   std::size_t /*length*/, std::size_t /*length*/, std::size_t /*length*/) {
    simulation::charge_triangular(*side == 'L' ? *m : *n, *side == 'L' ? *n : *m);
    if (simulation::computing) __real_dtrmm_(side, uplo, trans, diag, m, n, alpha, a, lda, b, ldb, 1, 1, 1, 1);
}

void __wrap_dpotrf_(const char* uplo, const int* n, void* a, const int* lda, int* info, std::size_t /*length*/) {
    simulation::charge_leaf(*n, simulation::cholesky_flops(*n));
    *info = 0;
    if (simulation::computing) __real_dpotrf_(uplo, n, a, lda, info, 1);
}

void __wrap_dlauum_(const char* uplo, const int* n, void* a, const int* lda, int* info, std::size_t /*length*/) {
    simulation::charge_leaf(*n, simulation::cholesky_flops(*n));
    *info = 0;
    if (simulation::computing) __real_dlauum_(uplo, n, a, lda, info, 1);
}

void __wrap_dtrtri_(const char* uplo, const char* diag, const int* n, void* a, const int* lda, int* info,
                    std::size_t /*length*/, std::size_t /*length*/) {
    simulation::charge_leaf(*n, simulation::inverse_flops(*n));
    *info = 0;
    if (simulation::computing) __real_dtrtri_(uplo, diag, n, a, lda, info, 1, 1);
}

decltype(cosma::copy_rectangle)
    __real__ZN5cosma14copy_rectangleENS_8DatatypeENS_6ExtentENS_4ViewES2_RKNS_5BlendERKNS_6StairsE;

void __wrap__ZN5cosma14copy_rectangleENS_8DatatypeENS_6ExtentENS_4ViewES2_RKNS_5BlendERKNS_6StairsE(
    cosma::Datatype type, cosma::Extent size, cosma::View from, cosma::View to, const cosma::Blend& blend,
    const cosma::Stairs& mask) {
    simulation::count_discarded(size, from.data, mask);
    simulation::charge_copy(cosma::as_real(size.rows * size.cols), blend.beta != 0.0);
    if (!simulation::computing) return;
    __real__ZN5cosma14copy_rectangleENS_8DatatypeENS_6ExtentENS_4ViewES2_RKNS_5BlendERKNS_6StairsE(type, size, from, to,
                                                                                                   blend, mask);
}

void __real__ZN5cosma7performERKNS_4CopyE(const cosma::Copy& copy);

void __wrap__ZN5cosma7performERKNS_4CopyE(const cosma::Copy& copy) {
    simulation::charge_copy(cosma::as_real(copy.rows.selection.size * copy.chunk.size()), copy.blend.beta != 0.0);
    if (simulation::computing) __real__ZN5cosma7performERKNS_4CopyE(copy);
}
}
