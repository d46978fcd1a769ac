#pragma once

#include <tuple>

#include "layout/selection.hpp"
#include "layout/structure.hpp"
#include "plan/nodes.hpp"

namespace cosma {

// The memory that a transfer may name. The first three are the caller's, and are numbered as Matrix is.
enum Store { caller_a, caller_b, caller_c, panel_a, panel_b, tile_c, tile_c_transposed, store_count };

struct Place {
    Store store = caller_a;
    Side side = local_side;
    Extent corner;
};

enum class Merge {
    assign,
    add,
    first_delivery,  // to = alpha from + beta to
    later_delivery   // to += alpha from
};

// Both ends of a message compute the same Turn, and every rank works through its messages in that order. So the
// first unfinished message of all is at the head of both its queues, and no shortage of staging room can deadlock.
struct Turn {
    int level = 0;     // what is sent at one level may depend on what was received at lower ones
    int distance = 0;  // from sender to receiver, so that the ranks do not all start with the same peer
    int group = 0;     // with the item and the piece, this tells apart the transfers of one round
    Index item = 0;
    Piece piece{};
    int share = 0;

    friend bool operator<(const Turn& x, const Turn& y) {
        return std::tie(x.level, x.distance, x.group, x.item, x.piece.col_part, x.piece.row_part, x.share) <
               std::tie(y.level, y.distance, y.group, y.item, y.piece.col_part, y.piece.row_part, y.share);
    }
};

// Some rows times some columns on their way. A sender uses only `from`, and a receiver only `to`.
struct Transfer {
    Selection rows;
    Selection cols;
    bool row_major = false;  // in the message
    bool by_column = false;
    Place from;
    Place to;
    Merge merge = Merge::assign;
    bool conjugate = false;
    Turn turn;
    int shares = 1;  // it takes only one of so many shares of the message's columns: the turn's
    int mask = -1;   // among the route's, if the receiver writes only a triangle

    int first_peer = 0;
    int peer_count = 0;  // none for a copy within the rank
    int awaits = 0;      // receives that must finish before this send starts

    Index width() const { return row_major ? rows.size : cols.size; }
    Range columns() const { return shares == 1 ? Range{0, width()} : Range{0, width()}.piece(turn.share, shares); }
    Index words() const { return (row_major ? cols.size : rows.size) * columns().size(); }
};

// A copy from this rank's own array into a panel in shared memory.
struct Deposit {
    Transfer transfer;
    int seat;      // of the rank whose buffer it is
    Extent panel;  // its size
};

// In words.
struct Tally {
    Index sent = 0;
    Index received = 0;
    Index sent_to_network = 0;
    Index received_from_network = 0;
};

// One rank's transfers in one round. After clear() it reuses its memory.
class Route {
public:
    static constexpr int any_holder = -1;

    void clear();
    void send(Transfer transfer, int peer);
    void also_send_to(int peer);  // the last transfer, packed only once
    void receive(Transfer transfer, int peer);
    void deliver_here(const Transfer& transfer);  // in its turn among the receives
    void gather(const Transfer& transfer);        // when the caller asks
    void deposit(const Deposit& deposit);         // likewise
    int add_mask(const Stairs& stairs);           // counted from the corner that the transfer goes to
    void finish();

    // Notes words that reach other ranks, or this one, through shared memory.
    void count_shared(Index sent, Index received);

    const Vector<Transfer>& sends() const { return sends_; }
    const Vector<Transfer>& receives() const { return receives_; }
    const Vector<Transfer>& gathers() const { return gathers_; }
    const Vector<Deposit>& deposits() const { return deposits_; }
    Stairs mask(const Transfer& transfer) const { return transfer.mask < 0 ? Stairs{} : masks_[transfer.mask]; }
    int peer(const Transfer& transfer, int which) const { return peers_[transfer.first_peer + which]; }
    Selector& selector() { return selector_; }
    const Selector& selector() const { return selector_; }

    Tally tally(const Nodes& nodes, int rank) const;
    std::size_t bytes() const {
        return selector_.bytes() + capacity_bytes(sends_, receives_, gathers_, deposits_, masks_, peers_);
    }

    // Calls visit(piece, rows, cols) for each piece of the layout that meets the block, or only for those of one
    // holder.
    template <class Visit>
    void for_each_fragment(const Layout& layout, const Ordering& rows, const Ordering& cols, const Block& block,
                           int holder, const Visit& visit) {
        if (block.empty()) return;
        Piece only{Selector::every_part, Selector::every_part};
        if (holder != any_holder && !layout.tiled()) {
            layout.for_each_piece(holder, [&](Piece piece) { only = piece; });
            if (only.row_part == Selector::every_part) return;
        }
        const Selector::Found in_rows = selector_.select(rows, block.rows, layout.rows(), only.row_part);
        if (in_rows.first == in_rows.last) return;
        const Selector::Found in_cols = selector_.select(cols, block.cols, layout.cols(), only.col_part);
        for (int col = in_cols.first; col < in_cols.last; ++col) {
            for (int row = in_rows.first; row < in_rows.last; ++row) {
                const Piece piece{selector_[row].part, selector_[col].part};
                if (holder != any_holder && layout.holder(piece, holder) != holder) continue;
                visit(piece, selector_[row], selector_[col]);
            }
        }
    }

private:
    Selector selector_;
    Vector<Transfer> sends_;
    Vector<Transfer> receives_;
    Vector<Transfer> gathers_;
    Vector<Deposit> deposits_;
    Vector<Stairs> masks_;
    Vector<int> peers_;
    Tally shared_;
};

// A route, kept with the number of the round that it was derived for.
struct RoundRoute {
    Index round = -1;
    Route route;
};

inline int distance(int sender, int receiver, int ranks) { return receiver - sender + (receiver < sender ? ranks : 0); }

}  // namespace cosma
