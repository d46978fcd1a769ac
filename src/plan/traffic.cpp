#include "plan/traffic.hpp"

#include <map>
#include <tuple>

#include "layout/selection.hpp"
#include "plan/crews.hpp"
#include "plan/strips.hpp"

namespace cosma {
namespace {

// How many positions of a range lie in each part of an axis. Many lines ask about the same range.
class Census {
public:
    using Counts = std::vector<std::pair<int, Index>>;  // by part, without the zeros

    const Counts& of(const Ordering& ordering, Range range, const Axis& axis) {
        const auto [entry, is_new] = known_.try_emplace({&ordering, &axis, range.begin, range.end});
        if (!is_new) return entry->second;
        selector_.clear();
        const Selector::Found found = selector_.select(ordering, range, axis, Selector::every_part);
        for (int i = found.first; i < found.last; ++i) entry->second.emplace_back(selector_[i].part, selector_[i].size);
        std::sort(entry->second.begin(), entry->second.end());
        return entry->second;
    }

    Index in_part(const Ordering& ordering, Range range, const Axis& axis, int part) {
        if (const std::optional<Index> count = ordering.overlap(range, axis, part)) return *count;
        const Counts& counts = of(ordering, range, axis);
        const auto found = std::lower_bound(counts.begin(), counts.end(), std::pair(part, Index{0}));
        return found != counts.end() && found->first == part ? found->second : 0;
    }

private:
    Selector selector_;
    std::map<std::tuple<const Ordering*, const Axis*, Index, Index>, Counts> known_;
};

class Counter {
public:
    explicit Counter(const Plan& plan)
        : plan_(plan),
          problem_(plan.problem),
          domains_(plan.domains),
          nodes_(plan.problem.nodes()),
          traffic_{Vector<Index>(nodes_.ranks()), Vector<Index>(nodes_.count())} {}

    Traffic count() {
        for (int domain = 0; domain < domains_.count(); ++domain) {
            for (const Matrix x : matrices) {
                if (!plan_.remote[x] || domains_.coordinate(domain, across(x)) != 0) continue;
                const bool apart = x == matrix_c && plan_.schedule.output.in_node == Reduction::direct;
                const auto table = tables_.of_line(domains_, domain, x, apart ? nullptr : &nodes_);
                x == matrix_c ? count_output(domain, table->crews()) : count_input(x, domain, table->crews());
            }
        }
        return std::move(traffic_);
    }

private:
    // The words of a block that any of these ranks holds.
    Index held(Matrix x, const Block& block, Ranks ranks) {
        const Layout& layout = problem_.layouts[x];
        pieces_.clear();
        for (const int rank : ranks) {
            layout.for_each_piece(rank, [&](Piece piece) { pieces_.emplace_back(piece.row_part, piece.col_part); });
        }
        if (layout.copies() > 1) keep_distinct(pieces_);
        Index words = 0;
        for (const auto& [row, col] : pieces_) {
            const Index rows = census_.in_part(domains_.ordering(row_dimension(x)), block.rows, layout.rows(), row);
            if (rows == 0) continue;
            words += rows * census_.in_part(domains_.ordering(col_dimension(x)), block.cols, layout.cols(), col);
        }
        return words;
    }

    void fetch(Matrix x, const Block& block, Index times, const Crews& crews) {
        for (int which = 0; which < crews.count(); ++which) {
            const int node = nodes_.of(crews[which][0]);
            if (nodes_.count() > 1)
                traffic_.of_node[node] += times * (block.size() - held(x, block, nodes_.members(node)));
            for (const int& rank : crews[which])
                traffic_.of_rank[rank] += times * (block.size() - held(x, block, {&rank, 1}));
        }
    }

    void count_input(Matrix x, int domain, const Crews& crews) {
        if (!problem_.triangular()) {
            const auto passes = static_cast<Index>(count_passes(problem_, domains_.grid, plan_.schedule, x));
            return fetch(x, domains_.face(domain, x), passes, crews);
        }
        for (Index round = 0; round < plan_.rounds(); round += plan_.rounds_per_tile()) {
            Step step = plan_.step(domain, round);
            step.ranges[dim_k] = domains_.range(domain, dim_k);
            if (step.fetches[x]) fetch(x, step.block(x), 1, crews);
        }
    }

    void add(int sender, int receiver, Index words) {
        if (sender != receiver) traffic_.of_rank[receiver] += words;
        if (!nodes_.together(sender, receiver)) traffic_.of_node[nodes_.of(receiver)] += words;
    }

    // Those who sum a strip, each with the words that it takes in.
    template <class RankAt>
    void sum(Reduction reduction, int count, int summer, Index words, const RankAt& rank_at) {
        for (int i = 1; i < count && reduction != Reduction::direct; ++i) {
            const int target = reduction == Reduction::tree ? i & (i - 1) : 0;
            add(rank_at((summer + i) % count), rank_at((summer + target) % count), words);
        }
    }

    void count_output(int domain, const Crews& crews) {
        const Summation& way = plan_.schedule.output;
        const bool as_one_tile = way.direct() && !problem_.triangular();
        for (Index round = 0; round < (as_one_tile ? 1 : plan_.rounds()); round += plan_.rounds_per_tile()) {
            Step step = plan_.step(domain, round);
            if (as_one_tile) step.ranges = {domains_.range(domain, dim_m), domains_.range(domain, dim_n)};
            if (step.block(matrix_c).empty()) continue;
            const Strips bands = Strips::bands(plan_, domain, step);
            for (Index band = 0; band < bands.count(); ++band) count_band(step, bands, band, crews);
        }
    }

    void count_band(const Step& step, const Strips& bands, Index which, const Crews& crews) {
        const Summation& way = plan_.schedule.output;
        const Strip band = bands[which];
        const auto summer_of = [&](int crew) { return crews[crew][band.summer % crews[crew].count]; };
        senders_.clear();
        for (int crew = 0; crew < crews.count(); ++crew) {
            const Ranks members = crews[crew];
            sum(way.in_node, members.count, band.summer, band.block().size(), [&](int i) { return members[i]; });
            if (way.among == Reduction::direct) senders_.emplace_back(nodes_.of(summer_of(crew)), summer_of(crew));
        }
        std::sort(senders_.begin(), senders_.end());

        const Strips strips = bands.within(which, crews.count());
        for (Index i = 0; i < strips.count(); ++i) {
            const Strip strip = strips[i];
            sum(way.among, crews.count(), strip.summer, strip.block().size(), summer_of);
            if (way.among != Reduction::direct)
                senders_ = {{nodes_.of(summer_of(strip.summer)), summer_of(strip.summer)}};
            for_each_delivery(plan_, step, strip,
                              [&](const Delivery& delivery) { deliver(delivery.block, delivery.image); });
        }
    }

    // From each of the senders.
    void deliver(const Block& block, bool image) {
        const Layout& layout = problem_.layouts[matrix_c];
        const Census::Counts& down =
            census_.of(domains_.ordering(dim_m), block.rows, image ? layout.cols() : layout.rows());
        const Census::Counts& along =
            census_.of(domains_.ordering(dim_n), block.cols, image ? layout.rows() : layout.cols());
        const auto all = static_cast<Index>(senders_.size());
        for (const auto& [row, rows] : down) {
            for (const auto& [col, cols] : along) {
                for (int copy = 0; copy < layout.copies(); ++copy) {
                    const int owner = layout.holder_of_copy(image ? Piece{col, row} : Piece{row, col}, copy);
                    const int node = nodes_.of(owner);
                    const auto first = std::lower_bound(senders_.begin(), senders_.end(), std::pair(node, 0));
                    const auto last = std::lower_bound(first, senders_.end(), std::pair(node + 1, 0));
                    const bool sends_too = std::binary_search(first, last, std::pair(node, owner));
                    traffic_.of_rank[owner] += rows * cols * (all - (sends_too ? 1 : 0));
                    traffic_.of_node[node] += rows * cols * (all - (last - first));
                }
            }
        }
    }

    const Plan& plan_;
    const Problem& problem_;
    const Domains& domains_;
    const Nodes& nodes_;
    Traffic traffic_;
    Census census_;
    CrewTables tables_;
    Vector<std::pair<int, int>> pieces_;
    Vector<std::pair<int, int>> senders_;  // of a strip to its owners: node and rank, sorted
};

}  // namespace

Traffic count_traffic(const Plan& plan) { return Counter(plan).count(); }

}  // namespace cosma
