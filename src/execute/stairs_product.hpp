// A local product in which only one side of a diagonal counts, in one of the three matrices.
#pragma once

#include "execute/blas.hpp"
#include "layout/structure.hpp"

namespace cosma {

// Only the elements of one matrix that are on the stairs count. Those start at its corner.
struct LocalStructure {
    Matrix matrix = matrix_c;
    Stairs stairs;
    Diagonal diagonal = Diagonal::stored;  // of an input, which is taken to be 0 beyond the stairs
    bool gram = false;                     // B is the transpose of A, and the stairs are the true diagonal of C
    bool hermitian = false;
};

// Touches nothing beyond the stairs, which may be the whole matrix.
void multiply_structured(const Kernel& kernel, const Product& product, const LocalStructure& structure);

}  // namespace cosma
