// The arguments of the level-3 routines beside p?gemm.
#pragma once

#include "arguments.hpp"

namespace cosma::scalapack {

// What a routine lacks has the value that changes nothing.
struct Level3Call {
    bool from_right = false;
    Uplo uplo = Uplo::whole;
    char op = 'N';  // as Operand wants it
    bool unit = false;
    Index m = 0;  // the output is m x n
    Index n = 0;
    std::optional<Index> k;
    Scalar alpha;
    Scalar beta;
    Submatrix a{};
    std::optional<Submatrix> b;
    Submatrix output{};
};

// Local. Reads what it can of illegal arguments, so that check_level3 can name the first.
Level3Call read_level3(const Arguments& arguments);
void check_level3(const Arguments& arguments, const Level3Call& call, const Place& place);

}  // namespace cosma::scalapack
