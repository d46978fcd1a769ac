#include "cli/trial.hpp"

#include <algorithm>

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

void Trial::fill(Role role) {
    Array& array = local(role);
    for_each_element(
        role, [&](int64_t i, int64_t j, int64_t row, int64_t col) { array.set(i, j, test_.entry(role, row, col)); });
}

void Trial::call_cosma() {
    std::vector<Argument> arguments = {{0, handle_}};
    for (const Parameter parameter : workload_.routine->parameters) {
        if (const auto letter = workload_.letter(parameter)) {
            arguments.push_back({*letter, nullptr});
        } else if (const auto role = role_of(parameter)) {
            Array& array = local(*role);
            arguments.insert(arguments.end(),
                             {{0, array.data()}, {array.ld(), nullptr}, {0, layouts_[slot(*role)].get()}});
        } else if (parameter == Parameter::alpha || parameter == Parameter::beta) {
            arguments.push_back({*workload_.number(parameter), scalar_of(parameter)});
        } else if (parameter == Parameter::info) {
            arguments.emplace_back();
        }
    }
    check(workload_.routine->functions[workload_.type - COSMA_FLOAT](arguments));
}

double Trial::seconds(const std::function<void()>& call) {
    if (workload_.routine->is_in_place()) fill(Role::c);
    return seconds_of(call);
}

double Trial::checked_seconds(const std::function<void()>& call, bool& right) {
    fill(Role::c);
    const double seconds = seconds_of(call);
    const Array& c = local(Role::c);
    for_each_element(Role::c,
                     [&](int64_t i, int64_t j, int64_t row, int64_t col) { test_.add(row, col, c.get(i, j)); });
    if (!test_.verdict()) right = false;
    return seconds;
}

}  // namespace cosma::cli
