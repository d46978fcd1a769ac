// A rank's own products, in the calls that suit its BLAS. Those follow from the shape and the kernel, never from
// timing.
#pragma once

#include "execute/blas.hpp"

namespace cosma {

void multiply_locally(const Kernel& kernel, const Product& product);

}  // namespace cosma
