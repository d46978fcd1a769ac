#include "plan/load.hpp"

#include "plan/plan.hpp"

namespace cosma {
namespace {

struct Holding {
    double face = 0;
    double held = 0;
    double present = 0;
    bool whole = false;  // does one piece surely hold all of the face?
};

Holding holding_of(const Problem& problem, const Domains& domains, Matrix x, int rank) {
    const Layout& layout = problem.layouts[x];
    const Ordering& rows = domains.ordering(row_dimension(x));
    const Ordering& cols = domains.ordering(col_dimension(x));
    const int domain = domains.domain_of(rank);
    const Block face = domain == Domains::idle ? Block{} : domains.face(domain, x);
    Holding holding{as_real(face.size()), 0, 0, face.empty()};
    layout.for_each_piece(rank, [&](Piece piece) {
        const Extent size = layout.size(piece);
        holding.held += as_real(size.rows * size.cols);
        if (face.empty()) return;
        const double present = rows.likely_overlap(face.rows, layout.rows(), piece.row_part) *
                               cols.likely_overlap(face.cols, layout.cols(), piece.col_part);
        holding.present += present;
        holding.whole = holding.whole || (present >= holding.face &&
                                          rows.overlap(face.rows, layout.rows(), piece.row_part) == face.rows.size() &&
                                          cols.overlap(face.cols, layout.cols(), piece.col_part) == face.cols.size());
    });
    return holding;
}

Load measure_load(const Problem& problem, const Domains& domains, Matrix x, const Survey& survey) {
    const Layout& layout = problem.layouts[x];
    const double users = domains.grid[across(x)] / (x == matrix_c ? 1.0 : layout.copies());
    Load load;
    load.face = domains.largest_face(x);
    load.remote = x == matrix_c && (users > 1 || layout.copies() > 1 || (problem.mirrored && problem.ranks() > 1));
    const auto look_at = [&](int rank) {
        const Holding holding = holding_of(problem, domains, x, rank);
        load.missing = std::max(load.missing, holding.face - holding.present);
        load.present = std::max(load.present, holding.present);
        load.held = std::max(load.held, holding.held);
        load.served = std::max(load.served, holding.held * users - holding.present);
        load.remote = load.remote || !holding.whole;
        return holding.face - holding.present;
    };

    const int ranks = problem.ranks();
    const int count = std::min(ranks, survey.ranks);
    if (domains.placement.stationary() == x) {
        load.present = load.held = load.face;
    } else {
        for (int i = 0; i < count; ++i) load.mean_missing += look_at(sampled(i, count, ranks)) / count;
    }
    if (domains.placement.stationary() != x && count < ranks) {
        // A sample could miss the few ranks that hold a small matrix, or that have a domain.
        look_at(layout.holder_of_copy({0, 0}, 0));
        look_at(domains.rank_of(domains.count() - 1));
        load.remote = load.remote || !survey.proves_locality;
        for (int rank = 0; rank < ranks && !load.remote; ++rank) look_at(rank);
    }

    const auto in_local_order = [&](Dimension d) {
        return domains.ordering(d).natural() || domains.ordering(d).follows(problem.axis(x, d));
    };
    load.resident = !load.remote && in_local_order(row_dimension(x)) && in_local_order(col_dimension(x)) &&
                    blas_can_address(problem, x);
    return load;
}

}  // namespace

RankLoads measure_ranks(const Problem& problem, const Domains& domains, const Survey& survey) {
    RankLoads loads;
    for (const Matrix x : matrices) loads[x] = measure_load(problem, domains, x, survey);
    return loads;
}

}  // namespace cosma
