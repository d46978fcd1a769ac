#pragma once

namespace cosma::test {

// From the command line.
inline int case_count = 100;
inline int first_seed = 0;

}  // namespace cosma::test
