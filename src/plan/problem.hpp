// What the planner is asked. It is the same on every rank, and so is the answer.
#pragma once

#include <array>
#include <optional>

#include "layout/structure.hpp"
#include "plan/machine.hpp"

namespace cosma {

// The dimensions of the iteration space, and the matrices. Matrix x lacks dimension `across(x)`.
enum Dimension { dim_m, dim_n, dim_k };
enum Matrix { matrix_a, matrix_b, matrix_c };
constexpr std::array<Dimension, 3> dimensions{dim_m, dim_n, dim_k};
constexpr std::array<Matrix, 3> matrices{matrix_a, matrix_b, matrix_c};
constexpr std::array<Matrix, 2> input_matrices{matrix_a, matrix_b};

constexpr Dimension row_dimension(Matrix x) { return x == matrix_b ? dim_k : dim_m; }
constexpr Dimension col_dimension(Matrix x) { return x == matrix_a ? dim_k : dim_n; }
constexpr Dimension across(Matrix x) { return static_cast<Dimension>(3 - row_dimension(x) - col_dimension(x)); }
constexpr Matrix without(Dimension d) { return d == dim_k ? matrix_c : (d == dim_n ? matrix_a : matrix_b); }

using Sizes = std::array<Index, 3>;    // m, n, k
using GridShape = std::array<int, 3>;  // how many domains there are along m, n and k

inline int count_domains(const GridShape& grid) { return grid[dim_m] * grid[dim_n] * grid[dim_k]; }

// Domains are numbered along m first, then n, then k.
inline int stride_along(const GridShape& grid, Dimension d) {
    return d == dim_m ? 1 : grid[dim_m] * (d == dim_k ? grid[dim_n] : 1);
}

// The values are those of the C ABI.
enum class Transport { two_sided = 1, one_sided = 2 };
enum class Algorithm { automatic = 0, summa = 1, two_and_a_half_d = 2, carma = 3 };
enum class Objective { time = 1, volume = 2 };

// How those who hold parts of one sum add them up.
enum class Reduction {
    direct,   // they do not: each passes its own on
    scatter,  // each sums one strip of the tile, and passes that on
    tree      // they sum the tile along a binomial tree, whose root passes it on
};

struct Constraints {
    static constexpr Index automatic = -1;
    static constexpr Index unlimited = -2;

    Index memory_limit = automatic;  // bytes of workspace on a rank
    Index max_idle_percent = automatic;
    Transport transport = Transport::two_sided;
    Algorithm algorithm = Algorithm::automatic;
    Objective objective = Objective::time;
    bool overlap = true;
    bool shared_memory = true;
    bool seldom_repeated = false;  // a step of a routine, whose search must repay itself in one run

    // Overrule the cost model, where the mechanism applies at all. Tests use these to reach every path.
    std::optional<bool> broadcast_trees;
    std::optional<bool> staggered_panels;
    std::optional<bool> shared_panels;
    std::optional<Reduction> reduction;
    std::optional<Reduction> reduction_in_node;
    std::optional<Matrix> stationary;  // only the plan that leaves this matrix with its owners, as ScaLAPACK would
    bool prefer_triangle = false;

    // The limit in bytes for a call whose matrices take `data_bytes` in all.
    Index limit_for(double data_bytes, int ranks) const;
    Index usual_share_of(Index limit) const;  // that a call keeps to, unless more would spare the network
    bool leave_all_choices() const;           // to the planner, but for memory and the means of transport
    int fewest_ranks(int ranks) const;
    Index fingerprint() const;
};

inline std::optional<Matrix> triangular_input(const std::array<Structure, 2>& structures) {
    if (structures[matrix_a].triangular()) return matrix_a;
    return structures[matrix_b].triangular() ? std::optional(matrix_b) : std::nullopt;
}

// C += A B with m, n, k >= 1, where A and B are already op(A) and op(B), and C is column-major.
struct Problem {
    std::array<Layout, 3> layouts;
    std::array<bool, 2> conjugated{};
    Element element;
    std::shared_ptr<const Machine> machine;
    bool flipped = false;  // the caller asked for the transpose of all this

    Uplo wanted = Uplo::whole;  // of C, which is square if this is a triangle
    bool gram = false;          // B is the transpose of A, conjugated or not; only with a triangle
    bool mirrored = false;      // and the other triangle of C gets the transpose of the product too

    // At most one input is a triangle, and then C is whole. It stays with its owners, so it must be able to.
    std::array<Structure, 2> structures{};

    std::optional<Matrix> triangular_input() const { return cosma::triangular_input(structures); }
    bool triangular() const { return wanted != Uplo::whole; }
    bool hermitian() const { return gram && (conjugated[matrix_a] || conjugated[matrix_b]); }
    const Nodes& nodes() const { return machine->nodes(); }
    bool on_one_node() const { return nodes().count() == 1; }

    Index size(Dimension d) const { return d == dim_k ? layouts[matrix_a].cols().size() : axis(matrix_c, d).size(); }
    Sizes sizes() const { return {size(dim_m), size(dim_n), size(dim_k)}; }
    int ranks() const { return layouts[matrix_c].rank_count(); }
    const Axis& axis(Matrix x, Dimension d) const {
        return d == row_dimension(x) ? layouts[x].rows() : layouts[x].cols();
    }

    // The flops alone, if the ranks share them evenly.
    double ideal_seconds() const;
    double toll(double words, double busy_ranks) const;  // for so many words into a node
    Index memory_limit(const Constraints& constraints) const;

    // How a panel of A or B must be stored for BLAS, which conjugates only what it transposes.
    bool panel_row_major(Matrix x) const;
};

inline double count_words(const Sizes& sizes, Matrix x) {
    return static_cast<double>(sizes[row_dimension(x)]) * static_cast<double>(sizes[col_dimension(x)]);
}

inline double count_words(const Sizes& sizes) {
    return count_words(sizes, matrix_a) + count_words(sizes, matrix_b) + count_words(sizes, matrix_c);
}

inline double count_terms(const Sizes& sizes) { return count_words(sizes, matrix_c) * as_real(sizes[dim_k]); }

std::array<Matrix, 3> largest_first(const Sizes& sizes);

// Is a row-major input best left so in its panels?
bool keeps_row_major(Matrix x, const std::array<bool, 2>& row_major, const Sizes& sizes, const Machine& machine);

// Throws unless m, n and k are not negative and their products fit.
void check_sizes(const Sizes& sizes);

}  // namespace cosma
