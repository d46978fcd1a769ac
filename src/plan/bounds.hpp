// Lower bounds on the words that the busiest of `ranks` equally loaded ranks must receive.
#pragma once

#include "plan/problem.hpp"

namespace cosma {

// D: the words that one of so many equal workers must touch, whether it holds them or not.
double words_touched(const Sizes& sizes, int workers);

// D less a rank's own share: the tight bound with ample memory (Al Daas, Ballard, Grigori, Kumar and Rouse, 2022).
double ample_memory_bound(const Sizes& sizes, int ranks);

// The paper's Theorem 2 for a memory of S words. It also counts the words that a rank holds from the start.
double theorem_2_bound(const Sizes& sizes, int ranks, double memory_words);

// The larger of the two, once Theorem 2 is rid of a rank's own share. That share is memory too, beside the workspace.
double lower_bound_words(const Sizes& sizes, int ranks, double workspace_words);

}  // namespace cosma
