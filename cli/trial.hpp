// A workload made real: this rank's shares of A, B and C, ready to be multiplied and checked. Every call is collective.
#pragma once

#include <functional>

#include "cli/arrays.hpp"
#include "cli/freivalds.hpp"
#include "cli/handle.hpp"

namespace cosma::cli {

class Trial {
public:
    Trial(cosma_handle_t handle, const Workload& workload);

    const Workload& workload() const { return workload_; }
    Array& local(Role role) { return arrays_[slot(role)]; }
    void* alpha() { return alpha_.data(); }
    void* beta() { return beta_.data(); }

    void multiply_with_cosma();

    // Times one call of `multiply` on a fresh C, and clears `right` if the result is wrong.
    double checked_seconds(const std::function<void()>& multiply, bool& right);

private:
    size_t slot(Role role) const;
    void fill(Role role);
    template <class Visit>
    void for_each_element(Role role, Visit visit);
    template <class Element, class Scalar, class Gemm>
    void call(Gemm gemm, Scalar alpha, Scalar beta);

    cosma_handle_t handle_;
    Workload workload_;
    std::array<LayoutOwner, 3> layouts_;
    std::array<Array, 3> arrays_;
    Array alpha_, beta_;
    Freivalds test_;
};

}  // namespace cosma::cli
