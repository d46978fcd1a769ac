#include "cli/workload.hpp"

#include <algorithm>
#include <cmath>

#include "cli/values.hpp"

namespace cosma::cli {
namespace {

// The paper's four shapes, and CP2K's RPA product for 8 water molecules: about a second each on two cores.
std::array<int64_t, 3> preset_size(Shape shape) {
    switch (shape) {
        case Shape::large_k:
            return {256, 256, 131072};
        case Shape::large_m:
            return {131072, 256, 256};
        case Shape::flat:
            return {8192, 8192, 256};
        case Shape::rpa:
            return {1088, 1088, 14592};
        case Shape::square:
            break;
    }
    return {3072, 3072, 3072};
}

int64_t share(int64_t length, int64_t parts) { return std::max<int64_t>(1, (length + parts - 1) / parts); }

Dims squarest_grid(int ranks) {
    auto rows = static_cast<int64_t>(std::sqrt(ranks));
    while (ranks % rows != 0) --rows;
    return {rows, ranks / rows};
}

void choose_size(const Request& request, Workload& workload) {
    std::array<std::optional<int64_t>, 3> size = {request.m, request.n, request.k};
    if (workload.a_is_b && !size[0]) size[0] = size[1];
    if (workload.a_is_b && !size[1]) size[1] = size[0];
    if (request.scale && !workload.shape) refuse("--scale needs a --shape");

    const double same_work_a_rank = std::cbrt(std::max(1.0, workload.ranks / 2.0));
    const double scale = request.scale.value_or(request.command == Command::bench ? same_work_a_rank : 1);
    for (size_t d = 0; d < size.size(); ++d) {
        if (size[d]) continue;
        if (!workload.shape) refuse(std::string("--") + "mnk"[d] + " is missing: give --m, --n and --k, or a --shape");
        size[d] = std::max<int64_t>(1, std::llround(scale * static_cast<double>(preset_size(*workload.shape)[d])));
    }
    workload.m = *size[0];
    workload.n = *size[1];
    workload.k = *size[2];

    const auto [m, n, k] =
        std::array{static_cast<double>(workload.m), static_cast<double>(workload.n), static_cast<double>(workload.k)};
    if ((m * k + k * n + m * n) * workload.element_bytes() >= std::ldexp(1.0, 63)) {
        refuse("--m, --n and --k give matrices whose bytes do not fit in 64 bits");
    }
}

void choose_transposes(const Request& request, Workload& workload) {
    workload.transa = request.transa.value_or('N');
    workload.transb = request.transb.value_or('N');
    if (!workload.a_is_b) return;
    if (!request.transb && workload.transa == 'N') workload.transb = 'T';
    if (workload.stored_size(Role::a) != workload.stored_size(Role::b)) {
        refuse("A and B cannot be the same matrix: that needs m = n, and exactly one of them transposed");
    }
}

void choose_layout(const Request& request, Workload& workload) {
    const bool describes_blocks = request.grid || request.block;
    const bool plans_native = request.command == Command::plan && !describes_blocks;
    workload.layout = request.layout.value_or(plans_native ? LayoutKind::native : LayoutKind::block_cyclic);
    if (workload.layout != LayoutKind::block_cyclic) {
        if (describes_blocks) refuse("--grid and --block need --layout block-cyclic");
        workload.grid = workload.layout == LayoutKind::row_slabs ? Dims{workload.ranks, 1} : Dims{1, workload.ranks};
        return;
    }

    // CP2K holds its RPA matrices on one row of ranks, in large blocks.
    const bool as_cp2k = workload.shape == Shape::rpa;
    workload.grid = request.grid.value_or(as_cp2k ? Dims{1, workload.ranks} : squarest_grid(workload.ranks));
    const auto [rows, cols] = workload.grid;
    if (rows * cols > workload.ranks) {
        refuse("--grid " + std::to_string(rows) + "x" + std::to_string(cols) + " needs " + with_commas(rows * cols) +
               " ranks, but there are " + with_commas(workload.ranks));
    }
    workload.block = workload.block_c = request.block.value_or(Dims{64, 64});
    if (as_cp2k && !request.block) {
        const Dims size = workload.stored_size(Role::a);
        workload.block = {share(size[0], 2 * rows), share(size[1], 2 * cols)};
        workload.block_c.fill(share(workload.m, std::max(rows, cols)));
    }
}

Workload make_workload(const Request& request, std::optional<Shape> shape, int ranks) {
    Workload workload;
    workload.shape = shape;
    workload.type = request.type;
    workload.a_is_b = request.a_is_b.value_or(shape == Shape::rpa);
    workload.alpha = request.alpha;
    workload.beta = request.beta;
    workload.ranks = ranks;
    choose_size(request, workload);
    choose_transposes(request, workload);
    choose_layout(request, workload);
    return workload;
}

}  // namespace

Dims Workload::stored_size(Role role) const {
    if (role == Role::a) return transa == 'N' ? Dims{m, k} : Dims{k, m};
    if (role == Role::b) return transb == 'N' ? Dims{k, n} : Dims{n, k};
    return {m, n};
}

double Workload::gflops(double seconds) const {
    const double products = alpha == 0 ? 0 : static_cast<double>(m) * static_cast<double>(n) * static_cast<double>(k);
    return seconds > 0 ? (is_complex() ? 8 : 2) * products / seconds / 1e9 : 0;
}

std::vector<Workload> make_workloads(const Request& request, int ranks) {
    const bool bench = request.command == Command::bench;
    if (!bench && request.shapes.size() > 1) refuse("--shape takes one name here; only bench takes several");

    std::vector<std::optional<Shape>> shapes(request.shapes.begin(), request.shapes.end());
    if (shapes.empty() && bench && !request.m && !request.n && !request.k) {
        for (const Choice<Shape>& choice : shape_names) shapes.emplace_back(choice.value);
    }
    if (shapes.empty()) shapes.emplace_back();

    std::vector<Workload> workloads;
    workloads.reserve(shapes.size());
    for (const std::optional<Shape>& shape : shapes) workloads.push_back(make_workload(request, shape, ranks));
    return workloads;
}

std::vector<int64_t> even_splits(int64_t length, int64_t parts) {
    std::vector<int64_t> splits;
    for (int64_t part = 0; part <= parts; ++part) {
        splits.push_back(length / parts * part + std::min(part, length % parts));
    }
    return splits;
}

}  // namespace cosma::cli
