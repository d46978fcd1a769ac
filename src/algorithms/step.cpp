#include "algorithms/step.hpp"

namespace cosma {
namespace {

char op_of(const Distributed& view) {
    if (view.conjugated) return 'C';
    return view.layout.row_major() ? 'T' : 'N';
}

Operand output(const Distributed& view) { return {&view.layout, view.data.get(), view.ld, 'N'}; }

}  // namespace

Input::Input(const Distributed& view) : op_(op_of(view)), stored_(op_ == 'N' ? view : view.transposed()) {}

Multiplication Multiplication::of(Scalar alpha, const Distributed& a, const Distributed& b, Scalar beta,
                                  const Distributed& c, Uplo wanted, bool gram, Structure of_a) {
    if (!c.layout.row_major()) return {alpha, Input(a), Input(b), beta, c, wanted, gram, {of_a, {}}};
    return {alpha, Input(b.transposed()),           Input(a.transposed()), beta, c.transposed(), transposed(wanted),
            gram,  {Structure{}, of_a.transposed()}};
}

Gemm Multiplication::call(Datatype type) const {
    return {"", type, alpha, beta, a.operand(), b.operand(), output(c), wanted, gram, structures};
}

Transform Addition::call(Datatype type) const {
    return {"", type, alpha, beta, a.operand(), output(b), wanted, strict};
}

}  // namespace cosma
