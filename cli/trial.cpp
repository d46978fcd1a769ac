#include "cli/trial.hpp"

#include <algorithm>
#include <limits>

#include "cli/world.hpp"

namespace cosma::cli {
namespace {

std::array<Dims, 3> local_sizes(const Workload& workload, const std::array<LayoutOwner, 3>& layouts) {
    std::array<Dims, 3> sizes{};
    for (size_t i = 0; i < sizes.size(); ++i) {
        check_local(cosma_layout_local_size(layouts[i].get(), sizes[i].data(), &sizes[i][1]));
    }
    if (workload.a_is_b) sizes[1] = {0, 0};
    return sizes;
}

}  // namespace

Trial::Trial(cosma_handle_t handle, const Workload& workload)
    : handle_(handle),
      workload_(workload),
      layouts_(make_layouts(handle, workload)),
      arrays_(allocate_everywhere(workload, local_sizes(workload, layouts_))),
      alpha_(scalar(workload, workload.alpha)),
      beta_(scalar(workload, workload.beta)),
      test_(workload) {
    fill(Role::a);
    if (!workload.a_is_b) fill(Role::b);
}

size_t Trial::slot(Role role) const {
    return static_cast<size_t>(workload_.a_is_b && role == Role::b ? Role::a : role);
}

// Calls visit(local row, local column, row, column). The rows are looked up in batches, to bound the memory.
template <class Visit>
void Trial::for_each_element(Role role, Visit visit) {
    constexpr int64_t batch = 1 << 16;
    cosma_layout_t layout = layouts_[slot(role)].get();
    const auto [local_rows, local_cols] = local(role).size();
    std::vector<int64_t> rows(batch);
    int64_t col = 0, unused = 0;
    for (int64_t first = 0; first < local_rows && local_cols > 0; first += batch) {
        const int64_t count = std::min(batch, local_rows - first);
        for (int64_t i = 0; i < count; ++i) {
            check_local(cosma_layout_global_index(layout, first + i, 0, &rows[i], &unused));
        }
        for (int64_t j = 0; j < local_cols; ++j) {
            check_local(cosma_layout_global_index(layout, 0, j, &unused, &col));
            for (int64_t i = 0; i < count; ++i) visit(first + i, j, rows[i], col);
        }
    }
}

// With beta = 0, C starts as NaN: it must not be read, and all of it must be written.
void Trial::fill(Role role) {
    const bool poisoned = role == Role::c && workload_.beta == 0;
    Array& array = local(role);
    for_each_element(role, [&](int64_t i, int64_t j, int64_t row, int64_t col) {
        array.set(i, j, poisoned ? std::numeric_limits<double>::quiet_NaN() : test_.entry(role, row, col));
    });
}

template <class Element, class Scalar, class Gemm>
void Trial::call(Gemm gemm, Scalar alpha, Scalar beta) {
    Array& a = local(Role::a);
    Array& b = local(Role::b);
    Array& c = local(Role::c);
    check(gemm(handle_, workload_.transa, workload_.transb, alpha, static_cast<Element*>(a.data()), a.ld(),
               layouts_[slot(Role::a)].get(), static_cast<Element*>(b.data()), b.ld(), layouts_[slot(Role::b)].get(),
               beta, static_cast<Element*>(c.data()), c.ld(), layouts_[slot(Role::c)].get()));
}

void Trial::multiply_with_cosma() {
    switch (workload_.type) {
        case COSMA_FLOAT:
            return call<float>(cosma_sgemm, static_cast<float>(workload_.alpha), static_cast<float>(workload_.beta));
        case COSMA_DOUBLE:
            return call<double>(cosma_dgemm, static_cast<double>(workload_.alpha), static_cast<double>(workload_.beta));
        case COSMA_COMPLEX_FLOAT:
            return call<void>(cosma_cgemm, alpha(), beta());
        case COSMA_COMPLEX_DOUBLE:
            return call<void>(cosma_zgemm, alpha(), beta());
    }
}

double Trial::checked_seconds(const std::function<void()>& multiply, bool& right) {
    fill(Role::c);
    const double seconds = seconds_of(multiply);
    const Array& c = local(Role::c);
    for_each_element(Role::c,
                     [&](int64_t i, int64_t j, int64_t row, int64_t col) { test_.add(row, col, c.get(i, j)); });
    if (!test_.verdict()) right = false;
    return seconds;
}

}  // namespace cosma::cli
