#include "transport/relay.hpp"

#include "transport/tree.hpp"

namespace cosma {
namespace {

constexpr int nobody = -1;
constexpr int level_after_network = 40;  // after every level of any tree

// The ranks that get something from one source, by one of its own messages each, or down a tree.
template <class RankAt>
struct Readers {
    int count;
    RankAt rank_at;  // may give `nobody`, unless there is a tree
    int level;
    bool tree;
    int root;
};

template <class RankAt>
Readers<RankAt> readers(int count, RankAt rank_at, int level, bool tree, Index rotation) {
    return {count, rank_at, level, tree && count > 1, count == 0 ? 0 : static_cast<int>(modulo(rotation, count))};
}

// As it goes on from a reader, where alpha has been applied already.
Transfer passed_on(Transfer transfer) {
    transfer.from = transfer.to;
    transfer.merge = Merge::assign;
    transfer.conjugate = false;
    return transfer;
}

// So that it is packed only once.
class Sending {
public:
    Sending(Route& route, const Transfer& transfer) : route_(route), transfer_(transfer) {}

    void to(int reader) {
        if (reader == nobody) return;
        started_ ? route_.also_send_to(reader) : route_.send(transfer_, reader);
        started_ = true;
    }

private:
    Route& route_;
    const Transfer& transfer_;
    bool started_ = false;
};

template <class RankAt>
void give(const Relay& relay, const Readers<RankAt>& to, Transfer transfer) {
    transfer.turn.level = to.level;
    if (to.count == 1) transfer.turn.distance = distance(relay.rank, to.rank_at(0), relay.nodes.ranks());
    Sending sending(relay.route, transfer);
    for (int i = 0; i < (to.tree ? 1 : to.count); ++i) sending.to(to.rank_at((to.root + i) % to.count));
}

template <class RankAt>
void take(const Relay& relay, const Readers<RankAt>& among, int place, int source, Transfer transfer) {
    transfer.turn.level = among.level;
    if (among.count == 1) transfer.turn.distance = distance(source, relay.rank, relay.nodes.ranks());
    if (!among.tree) return relay.route.receive(transfer, source);

    const auto rank_of = [&](int node) { return among.rank_at((among.root + node) % among.count); };
    const int node = distance(among.root, place, among.count);
    const TreeNode here(node, among.count);
    transfer.turn.level += here.depth();
    node == 0 ? relay.route.receive(transfer, source)
              : relay.route.receive(passed_on(transfer), rank_of(here.parent()));

    transfer = passed_on(transfer);
    ++transfer.turn.level;
    Sending sending(relay.route, transfer);
    here.for_each_child([&](int child, int /*height*/) { sending.to(rank_of(child)); });
}

// Of several copies, one on the crew's node if there is any.
int source_for(const Relay& relay, Piece piece, Ranks crew) {
    const int usual = relay.layout.holder(piece, crew[0]);
    const int copies = relay.layout.copies();
    for (int copy = 0; copy < copies && copies > 1 && !relay.nodes.together(usual, crew[0]); ++copy) {
        const int holder = relay.layout.holder_of_copy(piece, copy);
        if (relay.nodes.together(holder, crew[0])) return holder;
    }
    return usual;
}

// All but one of so many, numbered without a gap.
struct AllBut {
    std::optional<int> skipped;

    int count(int all) const { return skipped ? all - 1 : all; }
    int original(int which) const { return skipped && which >= *skipped ? which + 1 : which; }
    int renumbered(int which) const { return skipped && which > *skipped ? which - 1 : which; }
};

// Differs from fragment to fragment, so that the ranks take turns at fetching, and the crews at being a root.
Index rotation_of(const Turn& turn) {
    return Fingerprint{turn.item, turn.piece.row_part, turn.piece.col_part}.choice(Index{1} << 30);
}

// The step within a node, from the holder or a fetcher to those of the crew who lack the fragment.
void spread(const Relay& relay, Ranks crew, int source, int level, const Transfer& transfer) {
    const AllBut others{place_in(crew, source)};
    const int count = others.count(crew.count);
    if (relay.shared) {
        const bool writes = source == relay.rank;
        return relay.route.count_shared(writes ? transfer.words() * count : 0, writes ? 0 : transfer.words());
    }
    const auto rank_at = [&](int which) {
        const int reader = crew[others.original(which)];
        return relay.layout.copies() > 1 && relay.layout.holds(reader, transfer.turn.piece) ? nobody : reader;
    };
    const auto group = readers(count, rank_at, level, relay.way.tree_in_node, others.skipped.value_or(source));
    if (source == relay.rank) return give(relay, group, transfer);
    take(relay, group, others.renumbered(*place_in(crew, relay.rank)), source, transfer);
}

// Calls visit(the transfer of one share, its fetchers) for the step between nodes.
template <class Visit>
void for_each_share(const Relay& relay, const Crews& crews, const AllBut& away, int source, Transfer transfer,
                    const Visit& visit) {
    const int count = away.count(crews.count());
    if (count == 0) return;
    const Index rotation = rotation_of(transfer.turn);
    const int wanted = relay.way.count_shares(transfer.words() * relay.element_bytes, crews.count());
    transfer.shares = static_cast<int>(std::min<Index>(wanted, transfer.width()));
    for (int share = 0; share < transfer.shares; ++share) {
        const auto fetcher = [&](int which) {
            const Ranks crew = crews[away.original(which)];
            if (relay.layout.copies() > 1 && source_for(relay, transfer.turn.piece, crew) != source) return nobody;
            return crew[modulo(rotation + share, crew.count)];
        };
        transfer.turn.share = share;
        visit(transfer, readers(count, fetcher, 0, relay.way.tree, rotation + Index{share} * count / transfer.shares));
    }
}

}  // namespace

void Relay::serve(const Crews& crews, const Transfer& transfer) const {
    const AllBut away{crews.near(rank)};
    if (away.skipped && source_for(*this, transfer.turn.piece, crews[*away.skipped]) == rank) {
        spread(*this, crews[*away.skipped], rank, 0, transfer);
    }
    for_each_share(*this, crews, away, rank, transfer,
                   [&](const Transfer& share, const auto& fetchers) { give(*this, fetchers, share); });
}

void Relay::fetch(const Crews& crews, const Transfer& transfer) const {
    const int crew = *crews.near(rank);
    const int source = source_for(*this, transfer.turn.piece, crews[crew]);
    const AllBut away{crews.near(source)};
    if (away.skipped == crew) return spread(*this, crews[crew], source, 0, transfer);

    for_each_share(*this, crews, away, source, transfer, [&](const Transfer& share, const auto& fetchers) {
        const int fetcher = fetchers.rank_at(away.renumbered(crew));
        if (fetcher == rank) take(*this, fetchers, away.renumbered(crew), source, share);
        spread(*this, crews[crew], fetcher, level_after_network, passed_on(share));
    });
}

}  // namespace cosma
