#include "execute/call.hpp"

#include "execute/stairs_product.hpp"
#include "transport/copy.hpp"

namespace cosma {

Factor Operand::whole(Datatype type) const {
    return {view().from(layout->offset({0, 0}), element_of(type).bytes).data, ld, op};
}

std::optional<int> find_lone_worker(std::initializer_list<const Layout*> layouts, double terms) {
    constexpr double most_terms = 1 << 16;  // they take less time than the messages that would share them out
    const Layout& first = **layouts.begin();
    const std::optional<int> worker = first.only_holder();
    const auto is_there = [&](const Layout* layout) { return !layout->row_major() && layout->only_holder() == worker; };
    const bool alone = worker && terms <= most_terms && std::all_of(layouts.begin(), layouts.end(), is_there);
    return alone ? worker : std::nullopt;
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

std::array<const Operand*, 3> Gemm::in_problem_order() const {
    if (c.layout->row_major()) return {&b, &a, &c};
    return {&a, &b, &c};
}

Sketch Gemm::sketch(const Machine& machine) const {
    const auto [left, right, output] = in_problem_order();
    const bool flipped = c.layout->row_major();
    return {{left->layout, right->layout, output->layout},
            {(left->op != 'N') != flipped, (right->op != 'N') != flipped, flipped},
            {left->op == 'C', right->op == 'C'},
            element_of(type),
            &machine,
            flipped,
            flipped ? transposed(wanted) : wanted,
            structures};
}

Problem Gemm::problem(std::shared_ptr<const Machine> machine) const {
    const Sketch outline = sketch(*machine);
    Problem problem{{}, outline.conjugated, outline.element, std::move(machine), outline.flipped, outline.wanted, gram};
    for (const Matrix x : matrices)
        problem.layouts[x] = outline.turned[x] ? outline.stored[x]->transposed() : *outline.stored[x];
    problem.structures = structures;
    return problem;
}

Index Gemm::fingerprint() const {
    const Index flags = static_cast<Index>(type) + Index{256} * (a.op + 256 * b.op);
    Index structure = 2 * static_cast<Index>(wanted) + (gram ? 1 : 0);
    for (const Structure& of_input : structures) structure = 16 * structure + of_input.fingerprint();
    return Fingerprint{flags + (structure << 32), a.layout->fingerprint(), b.layout->fingerprint(),
                       c.layout->fingerprint()}
        .value();
}

Index Transform::fingerprint() const {
    const Index flags = static_cast<Index>(type) + Index{256} * (a.op + (beta == 0.0 ? 256 : 0));
    const Index structure = 2 * static_cast<Index>(wanted) + (strict ? 1 : 0);
    return Fingerprint{flags + (structure << 32), a.layout->fingerprint(), b.layout->fingerprint()}.value();
}

void multiply_alone(const Kernel& kernel, const Gemm& call) {
    const Datatype type = call.type;
    const Product product{
        type, call.sizes(), call.alpha, call.a.whole(type), call.b.whole(type), call.beta, call.c.whole(type).view()};
    const auto stairs = [](const Operand& square, Uplo uplo) { return stairs_of(*square.layout, {0, 0}, uplo, false); };
    LocalStructure structure{matrix_c, stairs(call.c, call.wanted), Diagonal::stored, call.gram,
                             call.a.op == 'C' || call.b.op == 'C'};
    for (const Matrix x : input_matrices) {
        const auto [uplo, diagonal] = call.structures[x];
        if (uplo != Uplo::whole) structure = {x, stairs(x == matrix_a ? call.a : call.b, uplo), diagonal};
    }
    multiply_structured(kernel, product, structure);
}

void add_in_place(const Transform& call, int rank) {
    const Layout& target = *call.b.layout;
    const int bytes = element_of(call.type).bytes;
    target.for_each_piece(rank, [&](Piece piece) {
        const bool turned = call.a.op != 'N';
        const View from =
            call.a.view().from(call.a.layout->offset(turned ? Piece{piece.col_part, piece.row_part} : piece), bytes);
        copy_rectangle(call.type, target.size(piece), turned ? from.transposed() : from,
                       call.b.view().from(target.offset(piece), bytes), {call.alpha, call.beta, call.a.op == 'C'},
                       stairs_of(target, piece, call.wanted, call.strict));
    });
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
