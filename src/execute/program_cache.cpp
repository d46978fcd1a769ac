#include "execute/program_cache.hpp"

#include <utility>

namespace cosma {

const std::shared_ptr<void>* ProgramCache::find(Index key) {
    for (Entry& entry : entries_) {
        if (entry.key != key) continue;
        entry.last_used = ++clock_;
        return &entry.program;
    }
    return nullptr;
}

void ProgramCache::keep(Entry entry) {
    while (held_ > most_bytes || entries_.size() == capacity_) drop_oldest();
    entries_.push_back(std::move(entry));
    held_ += entries_.back().bytes;
}

void ProgramCache::drop_oldest() {
    const auto older = [](const Entry& x, const Entry& y) { return x.last_used < y.last_used; };
    std::swap(*std::min_element(entries_.begin(), entries_.end(), older), entries_.back());
    held_ -= entries_.back().bytes;
    entries_.pop_back();
}

}  // namespace cosma
