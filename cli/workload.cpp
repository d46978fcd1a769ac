#include "cli/workload.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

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

cosma_datatype_t type_of(const Request& request) {
    return request.type.value_or(request.routine->needs_complex() ? COSMA_COMPLEX_DOUBLE : COSMA_DOUBLE);
}

// As in "--m, --n and --k".
std::string flags_of(const Routine& routine, Parameter first, Parameter last) {
    std::string flags;
    for (const Choice<Parameter>& choice : parameter_names) {
        if (choice.value < first || choice.value > last || !routine.takes(choice.value)) continue;
        flags += (flags.empty() ? "--" : ", --") + std::string(choice.name);
    }
    const size_t comma = flags.rfind(',');
    return comma == std::string::npos ? flags : flags.replace(comma, 1, " and");
}

// For a routine that takes no k.
int64_t implied_k(const Request& request, int64_t m, int64_t n) {
    if (request.routine->form == Form::sum) return 0;
    return request.side == 'R' ? n : m;
}

bool fits(const Request& request, Shape shape) {
    const Routine& routine = *request.routine;
    const auto [m, n, k] = preset_size(shape);
    if (routine.form == Form::sum) return k <= std::min(m, n);  // the others differ only in k
    return (m == n || !routine.is_square()) && (routine.takes(Parameter::k) || k == implied_k(request, m, n));
}

Choices<Shape> shapes_that_fit(const Request& request) {
    Choices<Shape> shapes;
    for (const Choice<Shape>& choice : shape_names) {
        if (fits(request, choice.value)) shapes.push_back(choice);
    }
    return shapes;
}

void require_only_its_flags(const Request& request) {
    const Routine& routine = *request.routine;
    for (const auto& [parameter, given] : {std::pair{Parameter::side, request.side.has_value()},
                                           {Parameter::uplo, request.uplo.has_value()},
                                           {Parameter::transa, request.transa.has_value()},
                                           {Parameter::transb, request.transb.has_value()},
                                           {Parameter::diag, request.diag.has_value()},
                                           {Parameter::k, request.k.has_value()},
                                           {Parameter::alpha, request.alpha.has_value()},
                                           {Parameter::beta, request.beta.has_value()}}) {
        if (!given || routine.takes(parameter)) continue;
        refuse("--" + name_of(parameter, parameter_names) + " does not apply to " + routine.name + ", which takes " +
               flags_of(routine, Parameter::side, Parameter::beta));
    }
    if (routine.is_gemm()) return;
    if (request.a_is_b.value_or(false)) refuse("--a-is-b is for gemm, not " + routine.name);
    if (request.layout == LayoutKind::native) refuse("--layout native is for gemm, not " + routine.name);
}

void choose_size(const Request& request, Workload& workload) {
    const Routine& routine = *workload.routine;
    std::array<std::optional<int64_t>, 3> size = {request.m, request.n, request.k};
    const bool is_square = workload.a_is_b || routine.is_square();
    if (is_square && !size[0]) size[0] = size[1];
    if (is_square && !size[1]) size[1] = size[0];
    if (!routine.takes(Parameter::k)) size[2] = 0;
    if (request.scale && !workload.shape) refuse("--scale needs a --shape");

    const double same_work_a_rank = std::cbrt(std::max(1.0, workload.ranks / 2.0));
    const double scale = request.scale.value_or(request.command == Command::bench ? same_work_a_rank : 1);
    for (size_t d = 0; d < size.size(); ++d) {
        if (size[d]) continue;
        if (!workload.shape) {
            refuse(std::string("--") + (routine.is_square() ? "nnk" : "mnk")[d] + " is missing: give " +
                   flags_of(routine, Parameter::m, Parameter::k) + ", or a --shape");
        }
        size[d] = std::max<int64_t>(1, std::llround(scale * static_cast<double>(preset_size(*workload.shape)[d])));
    }
    workload.m = *size[0];
    workload.n = *size[1];
    workload.k = routine.takes(Parameter::k) ? *size[2] : implied_k(request, workload.m, workload.n);

    const auto [m, n, k] =
        std::array{static_cast<double>(workload.m), static_cast<double>(workload.n), static_cast<double>(workload.k)};
    if ((m * k + k * n + m * n) * workload.element_bytes() >= std::ldexp(1.0, 63)) {
        refuse("--m, --n and --k give matrices whose bytes do not fit in 64 bits");
    }
}

void choose_transposes(const Request& request, Workload& workload) {
    workload.transa = request.transa.value_or(workload.routine->name == "tran" ? 'T' : 'N');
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
    workload.routine = request.routine;
    workload.shape = shape;
    workload.type = type_of(request);
    workload.side = request.side.value_or('L');
    workload.uplo = request.uplo.value_or('L');
    workload.diag = request.diag.value_or('N');
    workload.a_is_b = request.a_is_b.value_or(shape == Shape::rpa && request.routine->is_gemm());
    workload.alpha = request.alpha.value_or(1);
    workload.beta = request.beta.value_or(0);
    workload.ranks = ranks;
    choose_size(request, workload);
    choose_transposes(request, workload);
    choose_layout(request, workload);
    return workload;
}

}  // namespace

std::optional<Role> role_of(Parameter parameter) {
    if (parameter == Parameter::a) return Role::a;
    if (parameter == Parameter::b) return Role::b;
    if (parameter == Parameter::c) return Role::c;
    return std::nullopt;
}

std::optional<char> Workload::letter(Parameter parameter) const {
    if (parameter == Parameter::side) return side;
    if (parameter == Parameter::uplo) return uplo;
    if (parameter == Parameter::transa) return transa;
    if (parameter == Parameter::transb) return transb;
    if (parameter == Parameter::diag) return diag;
    return std::nullopt;
}

std::optional<int64_t> Workload::number(Parameter parameter) const {
    if (parameter == Parameter::m) return m;
    if (parameter == Parameter::n) return n;
    if (parameter == Parameter::k) return k;
    if (parameter == Parameter::alpha) return alpha;
    if (parameter == Parameter::beta) return beta;
    return std::nullopt;
}

Dims Workload::stored_size(Role role) const {
    if (role == Role::c) return {m, n};
    if (!routine->takes(role == Role::a ? Parameter::a : Parameter::b)) return {0, 0};
    const Form form = routine->form;
    if (form == Form::apply || form == Form::solve) return role == Role::a ? Dims{k, k} : Dims{m, n};
    if (form == Form::product && role == Role::b) return transb == 'N' ? Dims{k, n} : Dims{n, k};
    const int64_t cols = form == Form::sum ? n : k;
    return transa == 'N' ? Dims{m, cols} : Dims{cols, m};
}

double Workload::gflops(double seconds) const {
    const double products = alpha == 0 ? 0 : static_cast<double>(m) * static_cast<double>(n) * static_cast<double>(k);
    return seconds > 0 ? (is_complex() ? 8 : 2) * routine->work * products / seconds / 1e9 : 0;
}

double Workload::part_written() const {
    if (routine->c == Structure::general || m == 0 || n == 0) return 1;
    const double corner = static_cast<double>(std::min(m, n)) / static_cast<double>(std::max(m, n)) / 2;
    return in_triangle(m, n) ? 1 - corner : corner;
}

double Workload::gigabytes_a_second(double seconds) const {
    const double bytes = part_written() * static_cast<double>(m) * static_cast<double>(n) * element_bytes();
    return seconds > 0 ? bytes / seconds / 1e9 : 0;
}

void require_flags_of_routine(const Request& request) {
    require_only_its_flags(request);
    const Routine& routine = *request.routine;
    const cosma_datatype_t type = type_of(request);
    const bool is_complex = type == COSMA_COMPLEX_FLOAT || type == COSMA_COMPLEX_DOUBLE;
    if (routine.needs_complex() && !is_complex) {
        refuse(routine.name + " needs a complex --type; for a real one, use sy" + routine.name.substr(2));
    }
    if (routine.c == Structure::symmetric && is_complex && request.transa == 'C') {
        refuse("--transa must be N or T for a complex " + routine.name);
    }
    if (routine.c == Structure::hermitian && request.transa == 'T')
        refuse("--transa must be N or C for " + routine.name);
    if (routine.name == "tran" && request.transa == 'N') refuse("--transa must be T or C for tran; geadd takes N");
    if (routine.is_square() && request.m && request.n && request.m != request.n) {
        refuse("--m and --n differ, but the result of " + routine.name + " is square");
    }
    for (const Shape shape : request.shapes) {
        if (fits(request, shape)) continue;
        refuse("--shape " + name_of(shape, shape_names) + " does not fit this " + routine.name + ", which takes " +
               list_of(shapes_that_fit(request)));
    }
}

std::vector<Workload> make_workloads(const Request& request, int ranks) {
    const bool bench = request.command == Command::bench;
    if (!bench && request.shapes.size() > 1) refuse("--shape takes one name here; only bench takes several");

    std::vector<std::optional<Shape>> shapes(request.shapes.begin(), request.shapes.end());
    if (shapes.empty() && bench && !request.m && !request.n && !request.k) {
        for (const Choice<Shape>& choice : shapes_that_fit(request)) shapes.emplace_back(choice.value);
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
