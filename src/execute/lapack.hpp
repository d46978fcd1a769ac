// The factorisations and inverses of one rank.
#pragma once

#include "execute/blas.hpp"

namespace cosma {

bool has_lapack();

// The stored half of a square matrix, whose op is N or T. Its order and leading dimension must fit BLAS's integers.
struct LocalHalf {
    Datatype type;
    Factor matrix;
    Index order;
    Uplo uplo;
};

// Cholesky's factor, in place: potrf. Returns the order of the first leading minor that is not positive definite, or 0.
Index factor_locally(const LocalHalf& a);

// trtri. No 0 may be on the diagonal.
void invert_locally(const LocalHalf& t, bool unit);

// L becomes the lower half of L' L, and U the upper half of U U': lauum.
void square_locally(const LocalHalf& t);

}  // namespace cosma
