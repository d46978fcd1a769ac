// A node's faces and its pieces are both close to products of two sets, so they are compared axis by axis.
#include "plan/load.hpp"

namespace cosma {
namespace {

// Along one dimension, the positions that any of a node's domains has.
class Reach {
public:
    void assign(const Cut& cut, const Vector<GridShape>& domains, Dimension d) {
        ordering_ = &cut.ordering();
        coordinates_.clear();
        for (const GridShape& at : domains) {
            if (coordinates_.empty() || coordinates_.back() != at[d]) coordinates_.push_back(at[d]);
        }
        keep_distinct(coordinates_);
        ranges_.clear();
        size_ = 0;
        for (std::size_t first = 0, last = 0; first < coordinates_.size(); first = ++last) {
            while (last + 1 < coordinates_.size() && coordinates_[last + 1] == coordinates_[last] + 1) ++last;
            ranges_.push_back({cut.domain(coordinates_[first]).begin, cut.domain(coordinates_[last]).end});
            size_ += ranges_.back().size();
        }
    }

    int coordinates() const { return static_cast<int>(coordinates_.size()); }
    double size() const { return as_real(size_); }

    double overlap(const Axis& axis, int part) const {
        constexpr std::size_t few = 4;
        double count = 0;
        if (ranges_.size() <= few) {
            for (const Range range : ranges_) count += ordering_->likely_overlap(range, axis, part);
            return count;
        }
        if (!ordering_->follows(axis)) return size() * as_real(axis.part_size(part)) / as_real(axis.size());
        const Range held = ordering_->positions_of(axis, part);
        const auto ends_before = [&](Range range) { return range.end <= held.begin; };
        for (auto range = std::partition_point(ranges_.begin(), ranges_.end(), ends_before);
             range != ranges_.end() && range->begin < held.end; ++range) {
            count += as_real(intersect(*range, held).size());
        }
        return count;
    }

private:
    const Ordering* ordering_ = nullptr;
    Vector<int> coordinates_;
    Vector<Range> ranges_;
    Index size_ = 0;
};

// The size of a part, and how much of it a node needs. Pieces come sorted, so the last answer often serves again.
class PartMeter {
public:
    PartMeter(const Axis& axis, const Reach& reach) : axis_(axis), reach_(reach) {}

    void read(int part) {
        if (part == part_) return;
        part_ = part;
        size = as_real(axis_.part_size(part));
        needed = reach_.overlap(axis_, part);
    }

    double size = 0;
    double needed = 0;

private:
    const Axis& axis_;
    const Reach& reach_;
    int part_ = -1;
};

class NodeSurveyor {
public:
    NodeSurveyor(const Problem& problem, const Domains& domains) : problem_(problem), domains_(domains) {
        const auto most = static_cast<std::size_t>(problem.nodes().largest());
        places_.reserve(most);
        keys_.reserve(most);
    }

    struct Figures {
        double faces = 0;  // how many
        double face = 0;
        double held = 0;
        double present = 0;
    };

    void visit(int node) {
        members_ = problem_.nodes().members(node);
        places_.clear();
        for (const int rank : members_) {
            const int domain = domains_.domain_of(rank);
            if (domain == Domains::idle) continue;
            places_.push_back({domains_.coordinate(domain, dim_m), domains_.coordinate(domain, dim_n),
                               domains_.coordinate(domain, dim_k)});
        }
        for (const Dimension d : dimensions) reach_[d].assign(domains_.cuts[d], places_, d);
    }

    int busy_ranks() const { return static_cast<int>(places_.size()); }

    Figures measure(Matrix x) {
        const Reach& rows = reach_[row_dimension(x)];
        const Reach& cols = reach_[col_dimension(x)];
        Figures figures;
        figures.faces = count_faces(x);
        const double density = places_.empty() ? 0 : figures.faces / rows.coordinates() / cols.coordinates();
        figures.face = rows.size() * cols.size() * density;
        if (domains_.placement.stationary() == x) {
            figures.held = figures.present = figures.face;
            return figures;
        }

        const Layout& layout = problem_.layouts[x];
        keys_.clear();
        for (const int rank : members_) {
            layout.for_each_piece(rank, [&](Piece piece) { keys_.emplace_back(piece.row_part, piece.col_part); });
        }
        if (layout.copies() > 1) keep_distinct(keys_);
        PartMeter row_part(layout.rows(), rows);
        PartMeter col_part(layout.cols(), cols);
        for (const auto& [row, col] : keys_) {
            row_part.read(row);
            col_part.read(col);
            figures.held += row_part.size * col_part.size;
            figures.present += row_part.needed * col_part.needed * density;
        }
        return figures;
    }

private:
    double count_faces(Matrix x) {
        const Dimension rows = row_dimension(x);
        const Dimension cols = col_dimension(x);
        if (reach_[rows].coordinates() == 1) return reach_[cols].coordinates();
        if (reach_[cols].coordinates() == 1) return reach_[rows].coordinates();
        keys_.clear();
        for (const GridShape& at : places_) keys_.emplace_back(at[rows], at[cols]);
        keep_distinct(keys_);
        return static_cast<double>(keys_.size());
    }

    const Problem& problem_;
    const Domains& domains_;
    Ranks members_;
    Vector<GridShape> places_;
    std::array<Reach, 3> reach_;
    Vector<std::pair<int, int>> keys_;
};

NodeLoads loads_of_the_only_node(const Problem& problem, const Domains& domains) {
    NodeLoads loads;
    for (const Matrix x : matrices) {
        loads[x].face = loads[x].mean_face = loads[x].held = count_words(problem.sizes(), x);
        loads[x].crew = domains.grid[across(x)];
        loads[x].ranks = domains.count();
    }
    return loads;
}

}  // namespace

NodeLoads measure_nodes(const Problem& problem, const Domains& domains, const Survey& survey, int ranks_per_domain) {
    if (problem.on_one_node()) return loads_of_the_only_node(problem, domains);
    const Nodes& nodes = problem.nodes();
    const int count = std::min(nodes.count(), survey.nodes);
    NodeSurveyor surveyor(problem, domains);
    NodeLoads loads;
    std::array<NodeSurveyor::Figures, 3> sums;
    double busy_ranks = 0;
    double busy_nodes = 0;
    const auto look_at = [&](int node) {
        surveyor.visit(node);
        busy_ranks += surveyor.busy_ranks();
        busy_nodes += surveyor.busy_ranks() > 0 ? 1 : 0;
        for (const Matrix x : matrices) {
            const NodeSurveyor::Figures figures = surveyor.measure(x);
            NodeLoad& load = loads[x];
            load.face = std::max(load.face, figures.face);
            load.missing = std::max(load.missing, figures.face - figures.present);
            load.held = std::max(load.held, figures.held);
            sums[x] = {sums[x].faces + figures.faces, sums[x].face + figures.face, sums[x].held + figures.held,
                       sums[x].present + figures.present};
        }
    };
    // A sample is taken among the domains, so it has no idle node.
    const bool all = count == nodes.count();
    for (int i = 0; i < (all ? count : std::min(count, domains.count())); ++i) {
        look_at(all ? i : nodes.of(domains.rank_of(sampled(i, count, domains.count()))));
    }

    for (const Matrix x : matrices) {
        NodeLoad& load = loads[x];
        const NodeSurveyor::Figures& sum = sums[x];
        const Layout& layout = problem.layouts[x];
        const double words = count_words(problem.sizes(), x);
        const double share_seen = all ? 1 : busy_ranks / domains.count() / ranks_per_domain;
        load.crew = busy_ranks / sum.faces;
        load.ranks = busy_ranks / busy_nodes;
        load.mean_face = sum.face / share_seen / nodes.count();
        load.mean_missing = std::max(0.0, load.mean_face * (1 - sum.present / sum.face));
        load.kept = sum.held > 0 ? std::min(1.0, sum.present / sum.held) : 0;
        if (all) continue;
        // The sample may have missed the few nodes that hold a small matrix.
        const double pieces = as_real(layout.rows().parts()) * layout.cols().parts();
        load.held = std::max(load.held, words / std::min<double>(pieces, nodes.count()));
    }
    return loads;
}

}  // namespace cosma
