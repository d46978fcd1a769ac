// One multiply and its layout, with every default filled in.
#pragma once

#include <string>
#include <vector>

#include "cli/request.hpp"

namespace cosma::cli {

enum class Role { a, b, c };  // of a matrix in the product

struct Workload {
    std::optional<Shape> shape;
    int64_t m = 0, n = 0, k = 0;
    cosma_datatype_t type = COSMA_DOUBLE;
    char transa = 'N', transb = 'N';
    bool a_is_b = false;
    int64_t alpha = 1, beta = 0;

    int ranks = 1;
    LayoutKind layout = LayoutKind::block_cyclic;
    Dims grid{};              // of any layout but the native one
    Dims block{}, block_c{};  // of a block-cyclic A and B, and C

    bool is_complex() const { return type == COSMA_COMPLEX_FLOAT || type == COSMA_COMPLEX_DOUBLE; }
    bool is_single() const { return type == COSMA_FLOAT || type == COSMA_COMPLEX_FLOAT; }
    int element_bytes() const { return (is_single() ? 4 : 8) * (is_complex() ? 2 : 1); }
    char blas_letter() const { return is_complex() ? (is_single() ? 'c' : 'z') : (is_single() ? 's' : 'd'); }

    Dims stored_size(Role role) const;
    Dims block_of(Role role) const { return role == Role::c ? block_c : block; }

    // Counts the whole product, as a general gemm would, even where one triangle is multiplied.
    double gflops(double seconds) const;
};

// One workload for each shape of the request, or one for its m, n and k. Only `bench` may have several.
std::vector<Workload> make_workloads(const Request& request, int ranks);

// Where each of `parts` near-equal slabs starts, and then the length.
std::vector<int64_t> even_splits(int64_t length, int64_t parts);

}  // namespace cosma::cli
