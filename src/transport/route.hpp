#pragma once

#include <tuple>

#include "layout/selection.hpp"
#include "layout/structure.hpp"
#include "plan/buffers.hpp"
#include "plan/nodes.hpp"
#include "transport/bundle.hpp"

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
    int shares = 1;   // it takes only one of so many shares of the message's columns: the turn's
    int mask = -1;    // among the route's, if the receiver writes only a triangle
    int bundle = -1;  // likewise. Then the rows of the message have a size, but their runs are with the members.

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
    const Bundle* bundle(const Transfer& transfer) const {
        return transfer.bundle < 0 ? nullptr : &bundles_[transfer.bundle];
    }
    const int* members() const { return members_.data(); }
    int peer(const Transfer& transfer, int which) const { return peers_[transfer.first_peer + which]; }
    Selector& selector() { return selector_; }
    const Selector& selector() const { return selector_; }

    Tally tally(const Nodes& nodes, int rank) const;
    std::size_t bytes() const {
        return selector_.bytes() +
               capacity_bytes(sends_, receives_, gathers_, deposits_, masks_, peers_, bundles_, members_, line_);
    }

    // Calls visit(piece, transfer) for each fragment of the layout that meets the block, or only for those of one
    // holder. A fragment is a piece, or a bundle that starts with that piece. The transfer has only its shape yet.
    template <class Visit>
    void for_each_fragment(const Layout& layout, const Ordering& rows, const Ordering& cols, const Block& block,
                           bool row_major, int holder, const Visit& visit) {
        if (block.empty()) return;
        Piece only{Selector::every_part, Selector::every_part};
        if (holder != any_holder && !layout.tiled()) {
            layout.for_each_piece(holder, [&](Piece piece) { only = piece; });
            if (only.row_part == Selector::every_part) return;
        }
        const Selector::Found in_rows = selector_.select(rows, block.rows, layout.rows(), only.row_part);
        if (in_rows.first == in_rows.last) return;
        const Selector::Found in_cols = selector_.select(cols, block.cols, layout.cols(), only.col_part);
        if (travels_in_bundles(layout)) {
            const Selector::Found lines = row_major ? in_rows : in_cols;
            for (int line = lines.first; line < lines.last; ++line) {
                sort_line(layout, row_major, selector_[line].part, row_major ? in_cols : in_rows, holder);
                for (std::size_t next = 0; next < line_.size();) {
                    Transfer transfer = next_bundle(layout, row_major, selector_[line], next);
                    visit(Piece{transfer.rows.part, transfer.cols.part}, transfer);
                }
            }
            return;
        }
        for (int col = in_cols.first; col < in_cols.last; ++col) {
            for (int row = in_rows.first; row < in_rows.last; ++row) {
                const Piece piece{selector_[row].part, selector_[col].part};
                if (holder != any_holder && layout.holder(piece, holder) != holder) continue;
                Transfer transfer;
                transfer.rows = selector_[row];
                transfer.cols = selector_[col];
                transfer.row_major = row_major;
                visit(piece, transfer);
            }
        }
    }

private:
    struct Held {
        int holder;
        int selection;
    };

    // Lists in line_ the wanted tiles of one column of tiles, or row, holder after holder.
    void sort_line(const Layout& layout, bool row_major, int part, Selector::Found tiles, int holder);
    // Takes one holder's tiles from line_, and moves `next` past them.
    Transfer next_bundle(const Layout& layout, bool row_major, const Selection& across, std::size_t& next);

    Selector selector_;
    Vector<Transfer> sends_;
    Vector<Transfer> receives_;
    Vector<Transfer> gathers_;
    Vector<Deposit> deposits_;
    Vector<Stairs> masks_;
    Vector<int> peers_;
    Vector<Bundle> bundles_;
    Vector<int> members_;
    Vector<Held> line_;
    Tally shared_;
};

// A route, kept with the number of the round that it was derived for.
struct RoundRoute {
    Index round = -1;
    Route route;
};

inline int distance(int sender, int receiver, int ranks) { return receiver - sender + (receiver < sender ? ranks : 0); }

}  // namespace cosma
