#include "execute/call.hpp"

#include "execute/blas.hpp"
#include "execute/stairs_product.hpp"
#include "transport/copy.hpp"

namespace cosma {

Extent Operand::size() const {
    const Extent stored{layout->rows().size(), layout->cols().size()};
    return op == 'N' ? stored : Extent{stored.cols, stored.rows};
}

char normalized_op(char flag, Datatype type) {
    if (flag == 'N' || flag == 'n') return 'N';
    if (flag == 'T' || flag == 't') return 'T';
    if (flag == 'C' || flag == 'c') return element_of(type).complex ? 'C' : 'T';
    return 0;
}

bool Gemm::multiplies() const {
    const auto [m, n, k] = sizes();
    return m > 0 && n > 0 && k > 0 && alpha != 0.0;
}

bool Gemm::may_be_gram() const {
    return wanted == Uplo::whole && (a.op == 'N') != (b.op == 'N') &&
           a.layout->fingerprint() == b.layout->fingerprint();
}

bool Gemm::is_gram_on(int rank) const { return (a.data == b.data && a.ld == b.ld) || !a.layout->holds_any(rank); }

std::optional<int> Gemm::lone_worker() const {
    constexpr double most_terms = 1 << 16;  // they take less time than the messages that would share them out
    std::optional<int> worker;
    for (const Layout* layout : {a.layout, b.layout, c.layout}) {
        if (layout->rows().parts() > 1 || layout->cols().parts() > 1 || layout->copies() > 1) return std::nullopt;
        const int holder = layout->holder_of_copy({0, 0}, 0);
        if (worker.value_or(holder) != holder) return std::nullopt;
        worker = holder;
    }
    const Sizes mnk = sizes();
    return count_words(mnk, matrix_c) * static_cast<double>(mnk[dim_k]) <= most_terms ? worker : std::nullopt;
}

std::array<const Operand*, 3> Gemm::in_problem_order() const {
    if (c.layout->row_major()) return {&b, &a, &c};
    return {&a, &b, &c};
}

Problem Gemm::problem(std::shared_ptr<const Machine> machine) const {
    const std::array<const Operand*, 3> operands = in_problem_order();
    Problem problem{{},
                    {operands[matrix_a]->op == 'C', operands[matrix_b]->op == 'C'},
                    element_of(type),
                    std::move(machine),
                    c.layout->row_major(),
                    c.layout->row_major() ? transposed(wanted) : wanted,
                    gram};
    for (const Matrix x : matrices) {
        const bool transposed = (operands[x]->op != 'N') != c.layout->row_major();
        problem.layouts[x] = transposed ? operands[x]->layout->transposed() : *operands[x]->layout;
    }
    return problem;
}

Index Gemm::fingerprint() const {
    const Index flags = static_cast<Index>(type) + Index{256} * (a.op + 256 * b.op);
    const Index structure = 2 * static_cast<Index>(wanted) + (gram ? 1 : 0);
    return Fingerprint{flags + (structure << 32), a.layout->fingerprint(), b.layout->fingerprint(),
                       c.layout->fingerprint()}
        .value();
}

Index Transform::fingerprint() const {
    const Index flags = static_cast<Index>(type) + Index{256} * (a.op + (beta == 0.0 ? 256 : 0));
    const Index structure = 2 * static_cast<Index>(wanted) + (strict ? 1 : 0);
    return Fingerprint{flags + (structure << 32), a.layout->fingerprint(), b.layout->fingerprint()}.value();
}

void multiply_alone(const Gemm& call) {
    const auto corner = [&](const Operand& x) {
        return x.view().from(x.layout->offset({0, 0}), element_of(call.type).bytes);
    };
    const Product product{call.type,
                          call.sizes(),
                          call.alpha,
                          {corner(call.a).data, call.a.ld, call.a.op},
                          {corner(call.b).data, call.b.ld, call.b.op},
                          call.beta,
                          corner(call.c)};
    if (call.wanted == Uplo::whole) return multiply_locally(product);
    if (call.gram && fits_blas(call.a.ld) && fits_blas(call.c.ld)) {
        return multiply_triangle(product, call.wanted, call.a.op == 'C' || call.b.op == 'C');
    }
    multiply_stairs(product, stairs_of(*call.c.layout, {0, 0}, call.wanted, false));
}

void scale_share(Datatype type, Scalar beta, const Operand& matrix, int rank, Uplo wanted, bool strict) {
    if (beta == 1.0) return;
    const Layout& layout = *matrix.layout;
    layout.for_each_piece(rank, [&](Piece piece) {
        scale(type, beta, matrix.view().from(layout.offset(piece), element_of(type).bytes), layout.size(piece),
              stairs_of(layout, piece, wanted, strict));
    });
}

}  // namespace cosma
