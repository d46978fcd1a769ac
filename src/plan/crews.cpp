#include "plan/crews.hpp"

#include <utility>

namespace cosma {
namespace {

int crew_key(const Nodes* nodes, int rank) { return nodes == nullptr ? rank : nodes->of(rank); }

}  // namespace

std::optional<int> Crews::near(int rank) const {
    const auto key_of = [&](Index which) { return crew_key(nodes_, ranks_[starts_[which]]); };
    const int key = crew_key(nodes_, rank);
    const auto found = static_cast<int>(last_not_above({0, count_}, key, key_of));
    return key_of(found) == key ? std::optional(found) : std::nullopt;
}

std::optional<int> place_in(Ranks crew, int rank) {
    const int* found = std::lower_bound(crew.begin(), crew.end(), rank);
    if (found == crew.end() || *found != rank) return std::nullopt;
    return static_cast<int>(found - crew.begin());
}

CrewTable::CrewTable(Vector<int> ranks, const Nodes* nodes) : ranks_(std::move(ranks)), nodes_(nodes) {
    const auto earlier = [&](int x, int y) {
        return std::pair(crew_key(nodes, x), x) < std::pair(crew_key(nodes, y), y);
    };
    if (!std::is_sorted(ranks_.begin(), ranks_.end(), earlier)) std::sort(ranks_.begin(), ranks_.end(), earlier);
    const auto count = static_cast<int>(ranks_.size());
    starts_.reserve(std::min(count, nodes == nullptr ? count : nodes->count()) + 1);
    for (int i = 0; i < count; ++i) {
        if (i == 0 || crew_key(nodes, ranks_[i]) != crew_key(nodes, ranks_[i - 1])) starts_.push_back(i);
    }
    starts_.push_back(count);
}

std::shared_ptr<const CrewTable> CrewTables::of_line(const Domains& domains, int domain, Matrix x, const Nodes* nodes) {
    std::optional<Index> key = domains.placement.grid_line(domain, across(x));
    if (key && nodes == nullptr) key = ~*key;
    for (const Kept& kept : kept_) {
        if (kept.table && kept.key == key) return kept.table;
    }
    const Line line = domains.line(domain, x);
    Vector<int> ranks(line.count);
    for (int i = 0; i < line.count; ++i) ranks[i] = domains.rank_of(line[i]);
    std::shared_ptr<const CrewTable> table = share<CrewTable>(std::move(ranks), nodes);
    if (key) kept_[made_++ % kept_.size()] = {*key, table};
    return table;
}

}  // namespace cosma
