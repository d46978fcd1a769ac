#include "cli/statistics.hpp"

#include <algorithm>
#include <cmath>

#include "cli/world.hpp"

namespace cosma::cli {

double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

double median_over_ranks(std::optional<double> value) {
    const double mine = value.value_or(NAN);
    std::vector<double> all(world_size());
    MPI_Allgather(&mine, 1, MPI_DOUBLE, all.data(), 1, MPI_DOUBLE, MPI_COMM_WORLD);
    all.erase(std::remove_if(all.begin(), all.end(), [](double one) { return std::isnan(one); }), all.end());
    return median(all);
}

}  // namespace cosma::cli
