// One call and its layout, with every default filled in.
#pragma once

#include <string>
#include <vector>

#include "cli/request.hpp"

namespace cosma::cli {

enum class Role { a, b, c };  // of a matrix in the call: c receives the result

// Empty for a parameter that is no matrix.
std::optional<Role> role_of(Parameter parameter);

struct Workload {
    const Routine* routine = &routines().front();
    std::optional<Shape> shape;
    int64_t m = 0, n = 0;  // of the result
    int64_t k = 0;         // the inner dimension, which may be the order of a square matrix; 0 for a sum
    cosma_datatype_t type = COSMA_DOUBLE;
    char side = 'L', uplo = 'L', transa = 'N', transb = 'N', diag = 'N';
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

    // Each is empty for a parameter of another kind.
    std::optional<char> letter(Parameter parameter) const;
    std::optional<int64_t> number(Parameter parameter) const;

    Structure structure(Role role) const {
        return role == Role::a ? routine->a : role == Role::c ? routine->c : Structure::general;
    }
    bool in_triangle(int64_t row, int64_t col) const { return uplo == 'L' ? row >= col : row <= col; }

    // Whether the routine may touch this element.
    bool stores(Role role, int64_t row, int64_t col) const {
        return structure(role) == Structure::general || (row == col ? diag == 'N' : in_triangle(row, col));
    }

    Dims stored_size(Role role) const;  // 0 x 0 for a matrix that the routine does not take
    Dims block_of(Role role) const { return role == Role::c ? block_c : block; }

    // For gemm, counts the whole product even where one triangle is multiplied.
    double gflops(double seconds) const;

    // Of a sum: the part of the result that it writes, and the GB/s of that.
    double part_written() const;
    double gigabytes_a_second(double seconds) const;
};

// Refuses a flag, or a value, that the routine does not have.
void require_flags_of_routine(const Request& request);

// One workload for each shape of the request, or one for its m, n and k. Only `bench` may have several.
std::vector<Workload> make_workloads(const Request& request, int ranks);

// Where each of `parts` near-equal slabs starts, and then the length.
std::vector<int64_t> even_splits(int64_t length, int64_t parts);

}  // namespace cosma::cli
