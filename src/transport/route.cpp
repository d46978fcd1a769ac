#include "transport/route.hpp"

namespace cosma {

void Route::clear() {
    selector_.clear();
    sends_.clear();
    receives_.clear();
    gathers_.clear();
    deposits_.clear();
    masks_.clear();
    peers_.clear();
    bundles_.clear();
    members_.clear();
    shared_ = {};
}

void Route::send(Transfer transfer, int peer) {
    transfer.first_peer = static_cast<int>(peers_.size());
    sends_.push_back(transfer);
    also_send_to(peer);
}

void Route::also_send_to(int peer) {
    peers_.push_back(peer);
    ++sends_.back().peer_count;
}

void Route::receive(Transfer transfer, int peer) {
    transfer.first_peer = static_cast<int>(peers_.size());
    transfer.peer_count = 1;
    peers_.push_back(peer);
    receives_.push_back(transfer);
}

void Route::deliver_here(const Transfer& transfer) { receives_.push_back(transfer); }

void Route::gather(const Transfer& transfer) { gathers_.push_back(transfer); }

void Route::deposit(const Deposit& deposit) { deposits_.push_back(deposit); }

int Route::add_mask(const Stairs& stairs) {
    masks_.push_back(stairs);
    return static_cast<int>(masks_.size()) - 1;
}

void Route::sort_line(const Layout& layout, bool row_major, int part, Selector::Found tiles, int holder) {
    line_.clear();
    for (int tile = tiles.first; tile < tiles.last; ++tile) {
        const int other = selector_[tile].part;
        const int owner = layout.holder(row_major ? Piece{part, other} : Piece{other, part}, 0);
        if (holder == any_holder || owner == holder) line_.push_back({owner, tile});
    }
    if (holder != any_holder) return;
    const auto key = [](Held held) { return (Index{held.holder} << 32) + held.selection; };
    std::sort(line_.begin(), line_.end(), [&](Held x, Held y) { return key(x) < key(y); });
}

Transfer Route::next_bundle(const Layout& layout, bool row_major, const Selection& across, std::size_t& next) {
    const std::size_t first = next;
    while (next < line_.size() && line_[next].holder == line_[first].holder) ++next;
    Transfer transfer;
    transfer.row_major = row_major;
    Selection& along = row_major ? transfer.cols : transfer.rows;
    along = selector_[line_[first].selection];
    (row_major ? transfer.rows : transfer.cols) = across;
    if (next - first == 1) return transfer;

    transfer.bundle = static_cast<int>(bundles_.size());
    bundles_.push_back({&layout,
                        {transfer.rows.part, transfer.cols.part},
                        row_major,
                        static_cast<int>(members_.size()),
                        static_cast<int>(next - first)});
    along = {along.part, 0, 0, {false, false, true}, 0};
    for (std::size_t member = first; member < next; ++member) {
        members_.push_back(line_[member].selection);
        along.size += selector_[line_[member].selection].size;
    }
    return transfer;
}

void Route::count_shared(Index sent, Index received) {
    shared_.sent += sent;
    shared_.received += received;
}

void Route::finish() {
    const auto earlier = [](const Transfer& x, const Transfer& y) { return x.turn < y.turn; };
    std::sort(sends_.begin(), sends_.end(), earlier);
    std::sort(receives_.begin(), receives_.end(), earlier);
    auto received = receives_.begin();
    for (Transfer& send : sends_) {
        while (received != receives_.end() && received->turn.level < send.turn.level) ++received;
        send.awaits = static_cast<int>(received - receives_.begin());
    }
}

Tally Route::tally(const Nodes& nodes, int rank) const {
    Tally tally = shared_;
    const auto count = [&](const Vector<Transfer>& transfers, Index& all, Index& network) {
        for (const Transfer& transfer : transfers) {
            const Index words = transfer.words();
            all += words * transfer.peer_count;
            for (int i = 0; i < transfer.peer_count; ++i)
                network += nodes.together(rank, peer(transfer, i)) ? 0 : words;
        }
    };
    count(sends_, tally.sent, tally.sent_to_network);
    count(receives_, tally.received, tally.received_from_network);
    return tally;
}

}  // namespace cosma
