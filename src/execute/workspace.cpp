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
    // A solver's calls may grow a little each time, and should not each make it anew. Untouched pages cost nothing.
    const Index room = (needs.limit - needs.window - needs.heap) / Buffers::alignment * Buffers::alignment;
    const Index bytes = std::min(room, std::max(needs.shared, 2 * shared_.slice_bytes()));
    shared_.release();
    return needs.shared == 0 || shared_.acquire(comm_, nodes, bytes);
}

Exchange& Workspace::open(const Buffers& buffers, bool sharing, const Cargo& cargo) {
    std::byte* next = align_up(heap_.get(), Buffers::alignment);
    std::byte* next_shared = shared_.slice(0);
    const auto carve = [](std::byte*& from, Index bytes) { return std::exchange(from, from + bytes); };
    for (const Matrix x : matrices) {
        is_shared_[x] = sharing && buffers.shared[x];
        for (int i = 0; i < buffers.count[x]; ++i)
            buffers_[x][i] = carve(is_shared_[x] ? next_shared : next, buffers.bytes[x]);
    }
    if (sharing) shared_.mark_used();

    const bool windowed = one_sided_.size() > 0;
    Link& link = windowed ? static_cast<Link&>(one_sided_) : two_sided_;
    std::byte* window = one_sided_.memory();
    int number = 0;
    for (const auto& [stream, staging] :
         {std::pair(&exchange_.inputs, buffers.inputs), std::pair(&exchange_.outputs, buffers.outputs)}) {
        const StagingRing sending(carve(windowed ? window : next, staging.send_bytes), staging.send_bytes);
        const StagingRing receiving(carve(next, staging.receive_bytes), staging.receive_bytes);
        stream->open(link, number++, cargo, sending, receiving);
    }
    return exchange_;
}

void Workspace::abandon() noexcept {
    exchange_.inputs.abandon();
    exchange_.outputs.abandon();
    exchange_.meeting.abandon();
}

}  // namespace cosma
