#include "plan/nodes.hpp"

#include <numeric>

namespace cosma {

Nodes::Nodes(const Vector<Index>& labels) : node_of_(labels.size()), members_(labels.size()), smallest_(ranks()) {
    std::iota(members_.begin(), members_.end(), 0);
    const auto sort_by = [&](const auto& keys) {
        const auto earlier = [&](int x, int y) { return std::pair(keys[x], x) < std::pair(keys[y], y); };
        if (!std::is_sorted(members_.begin(), members_.end(), earlier)) {
            std::sort(members_.begin(), members_.end(), earlier);
        }
    };
    // First each node is named after its lowest rank, and then numbered.
    sort_by(labels);
    for (int i = 0; i < ranks(); ++i) {
        const bool opens = i == 0 || labels[members_[i]] != labels[members_[i - 1]];
        node_of_[members_[i]] = opens ? members_[i] : node_of_[members_[i - 1]];
    }
    sort_by(node_of_);
    for (int i = 0; i < ranks(); ++i) {
        if (node_of_[members_[i]] == members_[i]) starts_.push_back(i);
        node_of_[members_[i]] = static_cast<int>(starts_.size()) - 1;
    }
    starts_.push_back(ranks());

    for (int node = 0; node < count(); ++node) {
        largest_ = std::max(largest_, members(node).count);
        smallest_ = std::min(smallest_, members(node).count);
    }
    Fingerprint digest;
    for (const int node : node_of_) digest.add(node);
    fingerprint_ = digest.value();
}

Nodes Nodes::filled_in_turn(int ranks, int ranks_per_node) {
    Vector<Index> labels(ranks);
    for (int rank = 0; rank < ranks; ++rank) labels[rank] = rank / ranks_per_node;
    return Nodes(labels);
}

int Nodes::seat(int rank) const {
    const Ranks neighbours = members(of(rank));
    return static_cast<int>(std::lower_bound(neighbours.begin(), neighbours.end(), rank) - neighbours.begin());
}

}  // namespace cosma
