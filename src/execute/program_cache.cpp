#include "execute/program_cache.hpp"

#include <utility>

namespace cosma {

const std::shared_ptr<void>* ProgramCache::find(Index key) {
    for (int i = 0; i < capacity; ++i) {
        if (keys_[i] != key || last_used_[i] == 0) continue;
        last_used_[i] = ++clock_;
        return &programs_[i];
    }
    return nullptr;
}

int ProgramCache::oldest(bool counting_empty) const {
    const auto age = [&](Index used) { return used == 0 && !counting_empty ? clock_ + 1 : used; };
    const auto older = [&](Index x, Index y) { return age(x) < age(y); };
    return static_cast<int>(std::min_element(last_used_.begin(), last_used_.end(), older) - last_used_.begin());
}

void ProgramCache::keep(Index key, std::shared_ptr<void> program, std::size_t bytes) {
    const auto vacate = [&](int place) {
        programs_[place].reset();
        last_used_[place] = 0;
        held_ -= std::exchange(bytes_[place], 0);
        return place;
    };
    while (held_ > most_bytes) vacate(oldest(false));
    const int place = vacate(oldest(true));
    keys_[place] = key;
    last_used_[place] = ++clock_;
    programs_[place] = std::move(program);
    bytes_[place] = bytes;
    held_ += bytes;
}

}  // namespace cosma
