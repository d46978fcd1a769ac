#pragma once

#include <array>

#include "layout/index.hpp"
#include "layout/memory.hpp"

namespace cosma {

// Keeps the programs that were used last, of any kind: their keys must tell the kinds apart.
// The planner is pure, so the ranks' caches need not agree.
//
// Most of a solver's small calls never come again. So a small program is first kept *on trial*, among a few. Those do
// not push out the others, and their memory is still in the processor's cache when it serves again.
class ProgramCache {
public:
    explicit ProgramCache(std::size_t capacity) : capacity_(capacity) {}

    template <class Kind, class Make>
    std::shared_ptr<Kind> find_or_make(Index key, const Make& make) {
        if (const std::shared_ptr<void>* kept = find(key)) return std::static_pointer_cast<Kind>(*kept);
        std::shared_ptr<Kind> made = make();
        admit(key, {++clock_, made->bytes(), made});
        return made;
    }

    void clear() { *this = ProgramCache(capacity_); }

private:
    static constexpr std::size_t most_bytes = 4 << 20;  // beside the newest entry, whatever its size
    static constexpr std::size_t small_bytes = 16 << 10;
    static constexpr std::size_t most_on_trial = 8;

    struct Entry {
        Index last_used = 0;
        std::size_t bytes = 0;
        std::shared_ptr<void> program;
    };

    const std::shared_ptr<void>* find(Index key);
    void admit(Index key, Entry entry);
    void drop_oldest();

    std::size_t capacity_;
    Vector<Index> keys_;  // of the entries
    Vector<Entry> entries_;
    std::size_t held_ = 0;
    Index clock_ = 0;

    std::array<std::pair<Index, std::shared_ptr<void>>, most_on_trial> on_trial_;
    std::size_t trials_ = 0;
    std::array<std::uint32_t, 2048> tried_{};  // half of a key, in the place that its other half gives
};

}  // namespace cosma
