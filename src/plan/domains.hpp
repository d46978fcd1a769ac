#pragma once

#include "plan/cut.hpp"
#include "plan/problem.hpp"

namespace cosma {

// Which rank works on each domain.
class Placement {
public:
    static constexpr int idle = -1;

    Placement() = default;
    Placement(Vector<int> rank_of, Vector<int> domain_of)
        : rank_of_(std::move(rank_of)), domain_of_(std::move(domain_of)) {}

    // Each piece of matrix x is the face of one domain, on which its holder works. This takes no table.
    Placement(const Layout& layout, Matrix x) : owners_(layout), stationary_(x) {}

    int rank_of(int domain) const {
        return stationary_ ? owners_.holder_of_copy(piece_of(domain), 0) : rank_of_[domain];
    }

    int domain_of(int rank) const {
        if (!stationary_) return domain_of_[rank];
        int domain = idle;
        owners_.for_each_piece(rank, [&](Piece piece) {
            domain = *stationary_ == matrix_b ? piece.col_part + piece.row_part * owners_.cols().parts()
                                              : piece.row_part + piece.col_part * owners_.rows().parts();
        });
        return domain;
    }

    const std::optional<Matrix>& stationary() const { return stationary_; }

    // The same for all lines of domains that fall on the same row or column of the same process grid.
    std::optional<Index> grid_line(int domain, Dimension along) const {
        if (!stationary_ || along == across(*stationary_)) return std::nullopt;
        return owners_.grid_line(along == row_dimension(*stationary_), piece_of(domain));
    }

    std::size_t bytes() const { return capacity_bytes(rank_of_, domain_of_); }

private:
    Piece piece_of(int domain) const {
        if (*stationary_ == matrix_b) return {domain / owners_.cols().parts(), domain % owners_.cols().parts()};
        return {domain % owners_.rows().parts(), domain / owners_.rows().parts()};
    }

    Layout owners_;
    std::optional<Matrix> stationary_;
    Vector<int> rank_of_;
    Vector<int> domain_of_;
};

// A *line*: the domains that differ only along one dimension. They need the same words of A or of B, or yield parts of
// the same words of C.
struct Line {
    int first;
    int stride;
    int count;

    int operator[](int which) const { return first + which * stride; }
};

// A grid of local domains I x J x K that tile the iteration space, and the rank that works on each.
// Those with the same K form a layer.
struct Domains {
    static constexpr int idle = Placement::idle;

    GridShape grid{};
    std::array<Cut, 3> cuts;
    Placement placement;

    int count() const { return count_domains(grid); }
    int rank_of(int domain) const { return placement.rank_of(domain); }
    int domain_of(int rank) const { return placement.domain_of(rank); }
    int stride(Dimension d) const { return stride_along(grid, d); }
    int coordinate(int domain, Dimension d) const { return grid[d] == 1 ? 0 : domain / stride(d) % grid[d]; }
    Range range(int domain, Dimension d) const { return cuts[d].domain(coordinate(domain, d)); }
    const Ordering& ordering(Dimension d) const { return cuts[d].ordering(); }

    Block face(int domain, Matrix x) const {
        return {range(domain, row_dimension(x)), range(domain, col_dimension(x))};
    }
    double largest_face(Matrix x) const {
        return as_real(cuts[row_dimension(x)].longest()) * as_real(cuts[col_dimension(x)].longest());
    }

    double most_terms() const { return largest_face(matrix_c) * as_real(cuts[dim_k].longest()); }

    // The domains that have the same face of matrix x as this one.
    Line line(int domain, Matrix x) const {
        const Dimension d = across(x);
        return {domain - coordinate(domain, d) * stride(d), stride(d), grid[d]};
    }

    bool balanced() const {
        return std::all_of(cuts.begin(), cuts.end(), [](const Cut& cut) { return cut.balanced(); });
    }
};

}  // namespace cosma
