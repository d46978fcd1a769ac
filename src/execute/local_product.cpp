#include "execute/local_product.hpp"

#include <tuple>

#include "plan/slicing.hpp"
#include "transport/copy.hpp"

namespace cosma {
namespace {

// A dimension along which the distance between elements is too large for BLAS's integers.
std::optional<Dimension> overlong_dimension(const Product& p) {
    for (const auto& [ld, d] : {std::pair(p.a.ld, p.a.op == 'N' ? dim_k : dim_m),
                                std::pair(p.b.ld, p.b.op == 'N' ? dim_n : dim_k), std::pair(p.c.col_stride, dim_n)}) {
        if (!fits_blas(ld) && p.sizes[d] > 1) return d;
    }
    return std::nullopt;
}

// The factor that a thin product spends its time reading.
Matrix large_factor(const Product& p) { return p.sizes[dim_m] > p.sizes[dim_n] ? matrix_a : matrix_b; }

// The dimension along which the large factor's stored columns follow each other.
Dimension outer_dimension(const Product& p, Matrix large) {
    return (large == matrix_a ? p.a : p.b).op != 'N' ? row_dimension(large) : col_dimension(large);
}

// The product as one factor times some vectors, which are the other's columns or rows.
struct Vectors {
    Matrix factor;
    Index count;
    Index column;  // of the factor, as it is stored
    bool dots;     // does that run along k?

    Vectors(const Product& p, Matrix x)
        : factor(x),
          count(p.sizes[across(x)]),
          column(p.sizes[3 - across(x) - outer_dimension(p, x)]),
          dots(outer_dimension(p, x) != dim_k) {}

    // Enough to fill a few vector registers, and to outweigh the sum across them that ends a dot product.
    bool has_long_columns() const { return column >= (dots ? 32 : 16); }
};

// gemv conjugates no vector, and a matrix only where it also transposes it.
bool is_faster_than_gemm(const Kernel& kernel, const Product& p, const Vectors& vectors) {
    if (p.b.op == 'C' || (p.a.op == 'C' && vectors.factor == matrix_b)) return false;
    if (!kernel.packs_thin_products && vectors.factor == matrix_a && !vectors.dots) return false;
    if (!vectors.has_long_columns()) return vectors.count == 1;
    // Long dot products of two stored columns only load, so gemv keeps up with twice as many.
    constexpr Index long_dot = 256;
    const bool only_loads = kernel.packs_thin_products && p.a.op != 'N' && p.b.op == 'N' &&
                            vectors.column >= long_dot && p.type != Datatype::complex128;
    return vectors.count <= (only_loads ? 2 : 1) * kernel.most_vectors;
}

std::optional<Vectors> as_vectors(const Kernel& kernel, const Product& p) {
    std::optional<Vectors> best;
    if (std::min(p.sizes[dim_m], p.sizes[dim_n]) > 2 * kernel.most_vectors ||
        !fits_blas(std::max({p.a.ld, p.b.ld, p.c.col_stride}))) {
        return best;
    }
    const auto merit = [](const Vectors& v) { return std::tuple(v.has_long_columns(), -v.count, v.column); };
    for (const Matrix x : input_matrices) {
        const Vectors vectors(p, x);
        if (is_faster_than_gemm(kernel, p, vectors) && (!best || merit(vectors) > merit(*best))) best = vectors;
    }
    return best;
}

// C(:, j) += A B(:, j) for each j, or the same for the rows. The factor is read from memory once, slice by slice.
void multiply_as_vectors(const Product& p, const Vectors& vectors) {
    const int bytes = element_of(p.type).bytes;
    const bool by_columns = vectors.factor == matrix_a;
    const Dimension outer = outer_dimension(p, vectors.factor);
    const Index column = vectors.column;
    const Index width =
        vectors.count == 1 ? p.sizes[outer] : round_up(ceil_div(Kernel::cached_panel_bytes / 2, column * bytes), 8);
    if (p.beta != 1.0) scale(p.type, p.beta, p.c, {p.sizes[dim_m], p.sizes[dim_n]});
    for (Index first = 0; first < p.sizes[outer]; first += width) {
        const Product slice = p.slice(outer, {first, std::min(first + width, p.sizes[outer])});
        const View x = by_columns ? slice.b.view() : slice.a.view().transposed();
        const View y = by_columns ? slice.c : slice.c.transposed();
        const char op = by_columns ? p.a.op : (p.b.op == 'N' ? 'T' : 'N');
        for (Index j = 0; j < vectors.count; ++j) {
            call_gemv(p.type, op, {column, slice.sizes[outer]}, p.alpha, by_columns ? slice.a : slice.b,
                      {x.from({0, j}, bytes).data, x.row_stride}, {y.from({0, j}, bytes).data, y.row_stride});
        }
    }
}

// Slices of the large factor that stay in cache are faster to pack, and small enough for the kernels that some
// processors have that do not pack at all.
std::optional<Slicing> slice_for_cache(const Product& p) {
    constexpr Index tiny = 8;
    constexpr Index small = 32;
    constexpr Index terms_in_a_slice = 900'000;
    const auto [m, n, k] = p.sizes;
    if (std::min(m, n) > small) return std::nullopt;
    const Element element = element_of(p.type);
    const Matrix large = large_factor(p);
    const Dimension outer = std::max(m, n) <= small ? dim_k : outer_dimension(p, large);

    // Packing reads all of its k at once, and a processor prefetches only so many streams from beyond its cache.
    // A complex product has the arithmetic to hide twice the sweeps over C.
    const Index streams = element.complex && large == matrix_b ? 16 : 32;
    const Index cached = 2 * Kernel::cache_bytes / element.bytes;
    if (outer == dim_k && std::max(m, n) > small && std::max(m, n) * k * element.bytes > Kernel::last_cache_bytes &&
        m * n <= cached && (large == matrix_b || n <= tiny)) {
        return Slicing{dim_k, k, ceil_div(k, streams), 4};
    }
    if (element.complex) return std::nullopt;

    // Slices of k sweep C again and again, which only deep ones, or a C of few rows, can afford. The others pack the
    // thin factor again and again.
    constexpr Index deep = 256;
    const Index count = ceil_div(m * n * k, terms_in_a_slice);
    if (count < 2) return std::nullopt;
    if (k / count >= deep) return Slicing{dim_k, k, count, 4};
    const bool pays = outer == dim_k ? m <= tiny : std::min(m, n) <= tiny || large == matrix_b;
    const Index narrowest = outer == dim_k ? 2 * tiny : tiny * std::min(m, n);
    if (!pays || p.sizes[outer] / count < narrowest) return std::nullopt;
    return Slicing{outer, p.sizes[outer], count, 4};
}

// Kernels run their vectors down the columns of C. Those of single precision take up to twice as long over rows that
// fill no vector, so then the transpose is faster, where BLAS's flags can express it.
bool is_faster_transposed(const Product& p) {
    constexpr Index vector = 8;
    constexpr Index long_enough = 32;
    const auto [m, n, k] = p.sizes;
    const bool fills_none =
        p.type == Datatype::complex64 ? m < 2 * vector && m != vector : p.type == Datatype::float32 && m < vector;
    return fills_none && n > m && k >= long_enough && p.b.op != 'N' && (p.a.op == 'N' || p.a.op == p.b.op);
}

// C = alpha op(B' op(A')) + beta C, a few columns at a time.
void multiply_transposed(const Product& p) {
    constexpr Index capacity = 2048;
    alignas(64) std::array<std::byte, capacity * sizeof(std::complex<float>)> memory;
    const auto [m, n, k] = p.sizes;
    const Index count = ceil_div(n, capacity / m);
    for (Index which = 0; which < count; ++which) {
        const Product part = p.slice(dim_n, Range{0, n}.piece(which, count));
        const Index width = part.sizes[dim_n];
        const View turned{memory.data(), 1, width};
        call_gemm({p.type,
                   {width, m, k},
                   1,
                   {part.b.data, p.b.ld, 'N'},
                   {p.a.data, p.a.ld, p.a.op == 'N' ? p.b.op : 'N'},
                   0,
                   turned});
        copy_rectangle(p.type, {m, width}, turned.transposed(), part.c, {p.alpha, p.beta, p.b.op == 'C'});
    }
}

void multiply_thin(const Product& p) { is_faster_transposed(p) ? multiply_transposed(p) : call_gemm(p); }

}  // namespace

// NOLINTNEXTLINE(misc-no-recursion): at most once for each dimension
void multiply_locally(const Kernel& kernel, const Product& product) {
    const auto& [type, sizes, alpha, a, b, beta, c] = product;
    if (sizes[dim_k] == 0) {
        if (beta != 1.0) scale(type, beta, c, {sizes[dim_m], sizes[dim_n]});
        return;
    }
    if (const std::optional<Dimension> d = overlong_dimension(product)) {
        for (Index i = 0; i < sizes[*d]; ++i) multiply_locally(kernel, product.slice(*d, {i, i + 1}));
        return;
    }
    if (const std::optional<Vectors> vectors = as_vectors(kernel, product))
        return multiply_as_vectors(product, *vectors);
    if (!kernel.packs_thin_products) return call_gemm(product);
    const std::optional<Slicing> slicing = slice_for_cache(product);
    if (!slicing) return multiply_thin(product);
    for (Index i = 0; i < slicing->count; ++i) multiply_thin(product.slice(slicing->dimension, (*slicing)[i]));
}

}  // namespace cosma
