// The calls that the engine takes, from the C ABI or from p?gemm. Their arguments have been checked.
#pragma once

#include "execute/blas.hpp"
#include "plan/sketch.hpp"

namespace cosma {

// A matrix as the caller stores it, and what is to be done to it first: 'N', 'T' or, for complex types only, 'C'.
struct Operand {
    const Layout* layout = nullptr;
    const void* data = nullptr;
    Index ld = 1;
    char op = 'N';

    Extent size() const {  // after the op
        const Extent stored{layout->rows().size(), layout->cols().size()};
        return op == 'N' ? stored : Extent{stored.cols, stored.rows};
    }
    Layout layout_after_op() const { return op == 'N' ? *layout : layout->transposed(); }
    std::byte* bytes() const { return static_cast<std::byte*>(const_cast<void*>(data)); }  // NOLINT(*-const-cast)
    View view() const { return View::stored(bytes(), ld, layout->row_major()); }
    Factor whole(Datatype type) const;  // of a matrix that is one column-major piece, on its holder
};

// The one rank that holds all these matrices, by columns, if so many terms are too few for any other to help with.
std::optional<int> find_lone_worker(std::initializer_list<const Layout*> layouts, double terms);

// A transpose flag as Operand wants it, or 0 if it is none.
char normalized_op(char flag, Datatype type);

// C = alpha op(A) op(B) + beta C
struct Gemm {
    const char* name = "";  // for the log
    Datatype type = Datatype::float64;
    Scalar alpha;
    Scalar beta;
    Operand a;
    Operand b;
    Operand c;
    Uplo wanted = Uplo::whole;              // of C, which is then square; the rest is neither read nor written
    bool gram = false;                      // the caller vouches that B is A with the other op; only with a triangle
    std::array<Structure, 2> structures{};  // of op(A) and op(B), as in Problem; only with a column-major C

    Sizes sizes() const { return {c.size().rows, c.size().cols, a.size().cols}; }
    bool multiplies() const;  // or does it only scale C, if anything?

    // Could B be the transpose of A, as far as the layouts tell? The same on every rank.
    bool may_be_gram() const;
    // And is it, as far as this rank's data tells?
    bool is_gram_on(int rank) const;

    std::optional<int> lone_worker() const {
        return find_lone_worker({a.layout, b.layout, c.layout}, count_terms(sizes()));
    }

    // A row-major C is taken as the transposed product, in which A and B trade places.
    std::array<const Operand*, 3> in_problem_order() const;
    Sketch sketch(const Machine& machine) const;
    Problem problem(std::shared_ptr<const Machine> machine) const;
    Index fingerprint() const;  // of the problem
};

// B = alpha op(A) + beta B
struct Transform {
    const char* name = "";
    Datatype type = Datatype::float64;
    Scalar alpha;
    Scalar beta;
    Operand a;
    Operand b;
    Uplo wanted = Uplo::whole;  // of B, which need not be square; the rest is neither read nor written
    bool strict = false;        // nor is the diagonal of that triangle

    bool moves() const { return alpha != 0.0 && b.size().rows > 0 && b.size().cols > 0; }
    bool is_local() const {
        return a.op == 'N' ? a.layout->lies_like(*b.layout) : a.layout_after_op().lies_like(*b.layout);
    }
    Index fingerprint() const;  // of all that its plan depends on
};

// The whole call, on its lone worker.
void multiply_alone(const Kernel& kernel, const Gemm& call);

// The whole call, on each rank alone. Op(A) must lie like B.
void add_in_place(const Transform& call, int rank);

// matrix = beta matrix, on this rank's share.
void scale_share(Datatype type, Scalar beta, const Operand& matrix, int rank, Uplo wanted = Uplo::whole,
                 bool strict = false);

}  // namespace cosma
