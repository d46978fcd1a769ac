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
