#include "cli/limit.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "execute/blas_int.hpp"

using cosma::BlasInt;

using BlasGemm = void(const char* transa, const char* transb, const BlasInt* m, const BlasInt* n, const BlasInt* k,
                      const void* alpha, const void* a, const BlasInt* lda, const void* b, const BlasInt* ldb,
                      const void* beta, void* c, const BlasInt* ldc, size_t transa_length, size_t transb_length);
extern "C" BlasGemm sgemm_, dgemm_, cgemm_, zgemm_;

namespace cosma::cli {
namespace {

// Halves the longest dimension again and again, so that a share is as near a cube as it can be.
Workload share_of(const Workload& workload) {
    std::array<double, 3> size = {static_cast<double>(workload.k), static_cast<double>(workload.n),
                                  static_cast<double>(workload.m)};
    const bool copies = workload.routine->form == Form::sum;
    double parts = workload.ranks / (copies ? workload.part_written() : workload.routine->work);
    while (parts > 1) {
        const double cut = std::min(parts, 2.0);
        *std::max_element(size.begin(), size.end()) /= cut;
        parts /= cut;
    }
    Workload share = workload;
    if (!copies) share.routine = &routines().front();
    share.k = static_cast<int64_t>(std::ceil(size[0]));
    share.n = static_cast<int64_t>(std::ceil(size[1]));
    share.m = static_cast<int64_t>(std::ceil(size[2]));
    return share;
}

BlasGemm* gemm_for(const Workload& workload) {
    if (workload.is_complex()) return workload.is_single() ? cgemm_ : zgemm_;
    return workload.is_single() ? sgemm_ : dgemm_;
}

}  // namespace

Limit::Limit(const Workload& workload)
    : share_(share_of(workload)),
      arrays_(allocate_everywhere(
          workload, {share_.stored_size(Role::a), share_.stored_size(Role::b), share_.stored_size(Role::c)})),
      alpha_(scalar(workload, workload.alpha)),
      beta_(scalar(workload, workload.beta)) {
    // Some BLAS skip zeros.
    for (Array& array : arrays_) {
        for (int64_t j = 0; j < array.size()[1]; ++j) {
            for (int64_t i = 0; i < array.size()[0]; ++i) array.set(i, j, (i + j) % 3 == 0 ? 2 : -1);
        }
    }
}

void Limit::run() {
    auto& [a, b, c] = arrays_;
    if (share_.routine->form == Form::sum) {
        std::memcpy(c.data(), a.data(), static_cast<size_t>(share_.m * share_.n * share_.element_bytes()));
        return;
    }
    const auto m = static_cast<BlasInt>(share_.m), n = static_cast<BlasInt>(share_.n),
               k = static_cast<BlasInt>(share_.k);
    const auto lda = static_cast<BlasInt>(a.ld()), ldb = static_cast<BlasInt>(b.ld()),
               ldc = static_cast<BlasInt>(c.ld());
    gemm_for(share_)(&share_.transa, &share_.transb, &m, &n, &k, alpha_.data(), a.data(), &lda, b.data(), &ldb,
                     beta_.data(), c.data(), &ldc, 1, 1);
}

}  // namespace cosma::cli
