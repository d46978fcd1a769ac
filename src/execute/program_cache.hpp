#pragma once

#include "layout/index.hpp"
#include "layout/memory.hpp"

namespace cosma {

// Keeps the programs that were used last, of any kind: their keys must tell the kinds apart.
// The planner is pure, so the ranks' caches need not agree.
class ProgramCache {
public:
    explicit ProgramCache(std::size_t capacity) : capacity_(capacity) {}

    template <class Kind, class Make>
    std::shared_ptr<Kind> find_or_make(Index key, const Make& make) {
        if (const std::shared_ptr<void>* kept = find(key)) return std::static_pointer_cast<Kind>(*kept);
        std::shared_ptr<Kind> made = make();
        keep({key, ++clock_, made->bytes(), made});
        return made;
    }

    void clear() { *this = ProgramCache(capacity_); }

private:
    static constexpr std::size_t most_bytes = 4 << 20;  // beside the newest entry, whatever its size

    struct Entry {
        Index key;
        Index last_used;
        std::size_t bytes;
        std::shared_ptr<void> program;
    };

    const std::shared_ptr<void>* find(Index key);
    void keep(Entry entry);
    void drop_oldest();

    std::size_t capacity_;
    Vector<Entry> entries_;
    std::size_t held_ = 0;
    Index clock_ = 0;
};

}  // namespace cosma
