#pragma once

#include "layout/index.hpp"
#include "layout/memory.hpp"

namespace cosma {

// Which of its many lines a rank has business with in each round. The first pass over the rounds asks them all, and
// later passes only those.
class Agenda {
public:
    // visit(line) returns whether there was any.
    template <class Visit>
    void for_each(Index round, std::size_t lines, const Visit& visit) {
        if (round < static_cast<Index>(ends_.size())) {
            for (int i = round == 0 ? 0 : ends_[round - 1]; i < ends_[round]; ++i, ++visits_) visit(lines_[i]);
            return;
        }
        // Asking a few is as quick as looking them up. And a table must not grow into a workspace of its own.
        constexpr std::size_t few = 4;
        constexpr std::size_t most_entries = 1 << 15;
        const bool records =
            lines > few && round == static_cast<Index>(ends_.size()) && ends_.size() + lines_.size() < most_entries;
        if (records) lines_.resize(ends_.empty() ? 0 : ends_.back());  // an allocation may have failed in this round
        for (std::size_t line = 0; line < lines; ++line, ++visits_) {
            if (visit(static_cast<int>(line)) && records) lines_.push_back(static_cast<int>(line));
        }
        if (records) ends_.push_back(static_cast<int>(lines_.size()));
    }

    Index visits() const { return visits_; }
    std::size_t bytes() const { return capacity_bytes(lines_, ends_); }

private:
    Vector<int> lines_;
    Vector<int> ends_;  // of each round's
    Index visits_ = 0;
};

}  // namespace cosma
