#include "execute/program_cache.hpp"

#include <utility>

namespace cosma {

const std::shared_ptr<void>* ProgramCache::find(Index key) {
    for (const auto& [tried, program] : on_trial_) {
        if (tried == key && program) return &program;
    }
    const auto found = std::find(keys_.begin(), keys_.end(), key);
    if (found == keys_.end()) return nullptr;
    Entry& entry = entries_[found - keys_.begin()];
    entry.last_used = ++clock_;
    return &entry.program;
}

void ProgramCache::admit(Index key, Entry entry) {
    const auto bits = static_cast<std::uint64_t>(key);
    const auto half = static_cast<std::uint32_t>(bits >> 32U);
    const bool came_before = std::exchange(tried_[bits % tried_.size()], half) == half;
    if (entry.bytes <= small_bytes && !came_before) {
        on_trial_[trials_++ % most_on_trial] = {key, std::move(entry.program)};
        return;
    }
    while (held_ > most_bytes || entries_.size() == capacity_) drop_oldest();
    keys_.reserve(capacity_);  // so that both lists grow, or neither
    entries_.push_back(std::move(entry));
    keys_.push_back(key);
    held_ += entries_.back().bytes;
}

void ProgramCache::drop_oldest() {
    const auto older = [](const Entry& x, const Entry& y) { return x.last_used < y.last_used; };
    const auto oldest = std::min_element(entries_.begin(), entries_.end(), older);
    held_ -= oldest->bytes;
    keys_[oldest - entries_.begin()] = keys_.back();
    std::swap(*oldest, entries_.back());
    keys_.pop_back();
    entries_.pop_back();
}

}  // namespace cosma
