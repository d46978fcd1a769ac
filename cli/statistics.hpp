// Summaries of timings.
#pragma once

#include <optional>
#include <vector>

namespace cosma::cli {

double median(std::vector<double> values);

// Collective. Of the ranks that have a value, of which there must be one.
double median_over_ranks(std::optional<double> value);

}  // namespace cosma::cli
