// Products in which one matrix is symmetric, or Hermitian. The imaginary part of a Hermitian diagonal is never read.
// `hermitian` is for complex types only. No size is 0, nor is alpha.
#pragma once

#include "algorithms/driver.hpp"

namespace cosma {

// C = alpha A B + beta C: symm and hemm.
void multiply_symmetric(Driver& driver, bool hermitian, Scalar alpha, const Half& a, const Distributed& b, Scalar beta,
                        const Distributed& c);

// C = alpha A A' + beta C: syrk and herk. If Hermitian, alpha and beta are real.
void update_rank_k(Driver& driver, bool hermitian, Scalar alpha, const Distributed& a, Scalar beta, const Half& c);

// C = alpha A B' + alpha' B A' + beta C: syr2k and her2k. If Hermitian, beta is real.
void update_rank_2k(Driver& driver, bool hermitian, Scalar alpha, const Distributed& a, const Distributed& b,
                    Scalar beta, const Half& c);

}  // namespace cosma
