// A workload made real: this rank's shares of A, B and C, ready for a call and its check. Every call is collective.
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
    void* scalar_of(Parameter parameter) { return (parameter == Parameter::alpha ? alpha_ : beta_).data(); }

    void call_cosma();

    // Times one call, on a fresh C if that is an input that the last call has replaced.
    double seconds(const std::function<void()>& call);

    // Times one call on a fresh C, and clears `right` if the result is wrong.
    double checked_seconds(const std::function<void()>& call, bool& right);

private:
    size_t slot(Role role) const;
    void fill(Role role);
    template <class Visit>
    void for_each_element(Role role, Visit visit);

    cosma_handle_t handle_;
    Workload workload_;
    std::array<LayoutOwner, 3> layouts_;
    std::array<Array, 3> arrays_;
    Array alpha_, beta_;
    Freivalds test_;
};

}  // namespace cosma::cli
