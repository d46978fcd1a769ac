// The kinds of step that a routine is made of.
#pragma once

#include <functional>
#include <variant>

#include "algorithms/distributed.hpp"
#include "execute/engine.hpp"

namespace cosma {

// A view as the engine takes it: as it is stored, with an op.
class Input {
public:
    explicit Input(const Distributed& view);

    Operand operand() const { return {&stored_.layout, stored_.data.get(), stored_.ld, op_}; }

private:
    char op_;
    Distributed stored_;
};

// C = alpha A B + beta C, where C is column-major.
struct Multiplication {
    Scalar alpha;
    Input a;
    Input b;
    Scalar beta;
    Distributed c;
    Uplo wanted;
    bool gram;
    std::array<Structure, 2> structures;

    // The transpose of the whole product, if C is row-major.
    static Multiplication of(Scalar alpha, const Distributed& a, const Distributed& b, Scalar beta,
                             const Distributed& c, Uplo wanted, bool gram, Structure of_a);

    Gemm call(Datatype type) const;
};

// B = alpha A + beta B
struct Addition {
    Scalar alpha;
    Input a;
    Scalar beta;
    Distributed b;
    Uplo wanted;
    bool strict;

    Transform call(Datatype type) const;
};

// The steps that the engine runs hold their program while it is their turn.
struct ProductStep {
    Multiplication work;
    Method method;
};

struct SumStep {
    Addition work;
    std::shared_ptr<Redistributor> program;
};

// What a rank does alone. It cannot throw. It returns the order of a leading minor at which it failed, or 0.
struct LocalStep {
    std::function<Index()> work;
};

// The ranks tell each other whether a local step has failed, and stop if one has.
struct VerdictStep {};

using RoutineStep = std::variant<VerdictStep, LocalStep, SumStep, ProductStep>;

}  // namespace cosma
