#include "execute/workspace.hpp"

#include <sys/mman.h>

#include <utility>

namespace cosma {
namespace {

// Huge pages make the first touch several times cheaper, and MPI pins fewer pages for each message.
void prefer_huge_pages([[maybe_unused]] std::byte* memory, [[maybe_unused]] Index bytes) {
#ifdef MADV_HUGEPAGE
    constexpr Index huge_page = 2 << 20;
    std::byte* first = align_up(memory, huge_page);
    const Index length = (bytes - (first - memory)) / huge_page * huge_page;
    if (length > 0) madvise(first, length, MADV_HUGEPAGE);
#endif
}

}  // namespace

void Workspace::seat(const Nodes& nodes) {
    exchange_.meeting.seat(comm_.get(), nodes.members(nodes.of(comm_.rank())), nodes.seat(comm_.rank()));
    in_node_.seat(nodes);
}

bool Workspace::shared_suits(const Needs& needs) const {
    return shared_.slice_bytes() >= needs.shared && shared_.slice_bytes() + needs.window + needs.heap <= needs.limit;
}

bool Workspace::suits(const Needs& needs) const { return window_bytes() == needs.window && shared_suits(needs); }

void Workspace::reserve_heap(const Needs& needs) {
    if (heap_bytes_ >= needs.heap && heap_bytes_ + needs.window + shared_.slice_bytes() <= needs.limit) return;
    heap_.reset();
    heap_bytes_ = 0;
    if (needs.heap == 0) return;
    heap_.reset(static_cast<std::byte*>(allocate_bytes(needs.heap)));
    heap_bytes_ = needs.heap;
    prefer_huge_pages(heap_.get(), needs.heap);
}

void Workspace::release_heap() {
    heap_.reset();
    heap_bytes_ = 0;
    shared_.discard();
}

void Workspace::take_heap(Workspace& other) {
    heap_ = std::move(other.heap_);
    heap_bytes_ = std::exchange(other.heap_bytes_, 0);
    other.shared_.discard();
}

bool Workspace::share(const Needs& needs, const Nodes& nodes) {
    if (shared_suits(needs)) return true;
    // A solver's calls may grow a little each time, and should not each make it anew. Untouched pages cost nothing, but
    // count against the limit, so the heap keeps as much room to grow.
    constexpr Index least = 256 << 10;
    const Index spare =
        (needs.limit - needs.window - needs.heap - needs.shared) / 2 / Buffers::alignment * Buffers::alignment;
    const Index doubled = shared_.slice_bytes() < needs.shared ? 2 * shared_.slice_bytes() : 0;
    const Index bytes = std::min(needs.shared + spare, std::max({needs.shared, doubled, least}));
    shared_.release();
    return needs.shared == 0 || shared_.acquire(comm_, nodes, bytes);
}

// Calls open(links, number, room for sends, room for receives) for the inputs, and then for the output.
// The shared memory is as large on every rank, so all see alike whether it has room for the sends and their tiles.
template <class Open>
void Workspace::lay_out(const Buffers& buffers, bool shares_panels, const Open& open) {
    const Index panel_bytes = shares_panels ? buffers.shared_panel_bytes() : 0;
    const Index send_bytes = buffers.exposed_bytes();
    const bool shares_sends = send_bytes > 0 && panel_bytes + send_bytes <= shared_.slice_bytes();
    const Index first_panel = shares_sends ? send_bytes : 0;
    shared_.mark_used(first_panel + panel_bytes);

    const auto carve = [](std::byte*& from, Index bytes) { return std::exchange(from, from + bytes); };
    std::byte* on_heap = align_up(heap_.get(), Buffers::alignment);
    std::byte* shared_panels = shared_.slice(0) + first_panel;
    const bool windowed = one_sided_.size() > 0;
    std::byte* reachable = windowed ? one_sided_.memory() : shared_.own_slice();
    const Index exposed_tiles = shares_sends ? buffers.exposed_tile_bytes() : 0;
    in_node_.open(shared_.slice(0), shared_.own_slice(), exposed_tiles);
    for (const Matrix x : matrices) {
        is_shared_[x] = shares_panels && buffers.shared[x];
        std::byte*& from = is_shared_[x] ? shared_panels : (x == matrix_c && exposed_tiles > 0 ? reachable : on_heap);
        for (int i = 0; i < buffers.count[x]; ++i) buffers_[x][i] = carve(from, buffers.bytes[x]);
    }

    const Links links{windowed ? static_cast<Link*>(&one_sided_) : &two_sided_, shares_sends ? &in_node_ : nullptr};
    std::byte*& for_sends = windowed || shares_sends ? reachable : on_heap;
    int number = 0;
    for (const Staging& staging : {buffers.inputs, buffers.outputs}) {
        const StagingRing sending(carve(for_sends, staging.send_bytes), staging.send_bytes);
        open(links, number++, sending, StagingRing(carve(on_heap, staging.receive_bytes), staging.receive_bytes));
    }
}

Exchange& Workspace::open(const Buffers& buffers, bool shares_panels, const Cargo& cargo) {
    lay_out(buffers, shares_panels, [&](Links links, int number, StagingRing sending, StagingRing receiving) {
        (number == 0 ? exchange_.inputs : exchange_.outputs).open(links, number, cargo, sending, receiving);
    });
    return exchange_;
}

std::array<Burst, 2>& Workspace::open_bursts(const Buffers& buffers) {
    lay_out(buffers, false, [&](Links links, int number, StagingRing sending, StagingRing receiving) {
        bursts_[number].open(links, number, sending, receiving);
    });
    return bursts_;
}

void Workspace::abandon() noexcept {
    exchange_.inputs.abandon();
    exchange_.outputs.abandon();
    exchange_.meeting.abandon();
    for (Burst& burst : bursts_) burst.abandon();
}

}  // namespace cosma
