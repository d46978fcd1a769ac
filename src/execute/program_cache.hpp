#pragma once

#include <array>

#include "layout/index.hpp"
#include "layout/memory.hpp"

namespace cosma {

// Keeps the programs that were used last, of any kind: their keys must tell the kinds apart.
// The planner is pure, so the ranks' caches need not agree.
class ProgramCache {
public:
    template <class Kind, class Make>
    std::shared_ptr<Kind> find_or_make(Index key, const Make& make) {
        if (const std::shared_ptr<void>* kept = find(key)) return std::static_pointer_cast<Kind>(*kept);
        std::shared_ptr<Kind> made = make();
        keep(key, made, made->bytes());
        return made;
    }

    void clear() { *this = {}; }

private:
    static constexpr int capacity = 64;
    static constexpr std::size_t most_bytes = 4 << 20;  // beside the newest entry, whatever its size

    const std::shared_ptr<void>* find(Index key);
    void keep(Index key, std::shared_ptr<void> program, std::size_t bytes);
    int oldest(bool counting_empty) const;

    std::array<Index, capacity> keys_{};
    std::array<Index, capacity> last_used_{};  // 0 for an empty place
    std::array<std::shared_ptr<void>, capacity> programs_;
    std::array<std::size_t, capacity> bytes_{};
    std::size_t held_ = 0;
    Index clock_ = 0;
};

}  // namespace cosma
