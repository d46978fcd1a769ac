#include "layout/selection.hpp"

#include <tuple>

namespace cosma {
namespace {

// Calls visit(part, locals, panel) for each part of the ordering's own axis that the range meets.
template <class Visit>
void for_each_turn(const Ordering& ordering, Range range, const Visit& visit) {
    for (int turn = ordering.turn_at(range.begin); ordering.start(turn) < range.end; ++turn) {
        const Range seen = intersect(range, ordering.positions(turn));
        const Index start = ordering.start(turn);
        visit(ordering.part_in_turn(turn), Range{seen.begin - start, seen.end - start}, seen.begin - range.begin);
    }
}

// Calls visit(comb, done) for combs that cover the local indices; `done` counts those covered before.
template <class Visit>
void for_each_comb(const Axis& axis, int part, Range locals, const Visit& visit) {
    for (Index done = 0; done < locals.size();) {
        const Axis::Comb comb = axis.comb_at(part, {locals.begin + done, locals.end});
        visit(comb, done);
        done += comb.length * comb.count;
    }
}

// Folds a single stretch into the run before it, where it lengthens or repeats that run.
bool absorb(Run& run, const Run& next) {
    if (next.count != 1) return false;
    const auto continues = [&](const std::array<Index, side_count>& step) {
        return next.start[panel_side] == run.start[panel_side] + run.count * step[panel_side] &&
               next.start[local_side] == run.start[local_side] + run.count * step[local_side];
    };
    if (run.count == 1 && continues({run.length, run.length, run.length})) {
        run.length += next.length;
        return true;
    }
    if (next.length != run.length || (run.count > 1 && !continues(run.step))) return false;
    if (run.count == 1) {
        for (int side = 0; side < side_count; ++side) run.step[side] = next.start[side] - run.start[side];
    }
    ++run.count;
    return true;
}

}  // namespace

void Selector::clear() {
    runs_.clear();
    selections_.clear();
    queries_ = 0;
}

void Selector::reserve(int runs) {
    if (atoms_.capacity() >= static_cast<std::size_t>(runs)) return;
    runs_.reserve(runs);
    selections_.reserve(runs);
    atoms_.reserve(runs);
}

void Selector::forget_from(int first) {
    if (first == count()) return;
    runs_.resize(selections_[first].first_run);
    selections_.resize(first);
    for (Query& query : recent_) {
        if (query.found.last > first) query = {};
    }
}

Selector::Found Selector::select(const Ordering& ordering, Range range, const Axis& axis, int only_part) {
    if (range.empty()) return {};
    for (unsigned i = 0; i < std::min<unsigned>(queries_, recent_.size()); ++i) {
        const Query& query = recent_[i];
        if (query.range == range && query.only_part == only_part && query.axis == &axis &&
            query.ordering == &ordering) {
            return query.found;
        }
    }

    const auto first = static_cast<int>(selections_.size());
    if (ordering.natural() && axis.parts() == 1) {
        open(0);
        append(0, range.begin, range.size());
    } else if (ordering.natural()) {
        select_natural(range, axis, only_part);
    } else if (ordering.follows(axis)) {
        select_followed(ordering, range, only_part);
    } else if (axis.parts() == 1) {
        select_undistributed(ordering, range);
    } else {
        select_by_walking(ordering, range, axis, only_part);
    }
    const Found found{first, static_cast<int>(selections_.size())};
    recent_[queries_++ % recent_.size()] = {&ordering, &axis, range, only_part, found};
    return found;
}

Selection Selector::interval(Index size) {
    open(0);
    append(0, 0, size);
    return selections_.back();
}

void Selector::select_natural(Range range, const Axis& axis, int only_part) {
    const int first = only_part == every_part ? axis.stretch_at(range.begin).part : only_part;
    const int parts = only_part == every_part ? axis.parts() : 1;
    for (int i = 0; i < parts; ++i) {
        const auto part = static_cast<int>(modulo(Index{first} + i, axis.parts()));
        const Range locals{axis.count_below(part, range.begin), axis.count_below(part, range.end)};
        if (locals.empty()) break;
        open(part);
        for_each_comb(axis, part, locals, [&](const Axis::Comb& comb, Index done) {
            append(comb.index - range.begin, locals.begin + done, comb.length, comb.count, comb.step, comb.length);
        });
    }
}

void Selector::select_followed(const Ordering& ordering, Range range, int only_part) {
    if (only_part != every_part) {
        const Range own = intersect(range, ordering.positions_of(ordering.axis(), only_part));
        if (own.empty()) return;
        open(only_part);
        return append(own.begin - range.begin, own.begin - ordering.start(ordering.turn_at(own.begin)), own.size());
    }
    for_each_turn(ordering, range, [&](int part, Range locals, Index panel) {
        open(part);
        append(panel, locals.begin, locals.size());
    });
}

void Selector::select_undistributed(const Ordering& ordering, Range range) {
    open(0);
    for_each_turn(ordering, range, [&](int part, Range locals, Index panel) {
        for_each_comb(ordering.axis(), part, locals, [&](const Axis::Comb& comb, Index done) {
            append(panel + done, comb.index, comb.length, comb.count, comb.length, comb.step);
        });
    });
}

void Selector::select_by_walking(const Ordering& ordering, Range range, const Axis& axis, int only_part) {
    atoms_.clear();
    for_each_turn(ordering, range, [&](int part, Range locals, Index panel) {
        for (Index done = 0; done < locals.size();) {
            const Index index = ordering.axis().index_of(part, locals.begin + done);
            const Axis::Stretch there = axis.stretch_at(index);
            const Index length =
                std::min({there.length, ordering.axis().stretch_at(index).length, locals.size() - done});
            if (only_part == every_part || there.part == only_part) {
                atoms_.push_back({there.part, panel + done, there.local, length});
            }
            done += length;
        }
    });
    if (only_part == every_part) {
        std::sort(atoms_.begin(), atoms_.end(), [](const Atom& left, const Atom& right) {
            return std::tie(left.part, left.panel) < std::tie(right.part, right.panel);
        });
    }
    int part = every_part;
    for (const Atom& atom : atoms_) {
        if (atom.part != part) open(atom.part);
        part = atom.part;
        append(atom.panel, atom.local, atom.length);
    }
}

void Selector::open(int part) {
    if (runs_.capacity() == 0) {
        constexpr int usual = 16;
        runs_.reserve(usual);
        selections_.reserve(usual);
    }
    Selection selection;
    selection.part = part;
    selection.first_run = static_cast<int>(runs_.size());
    selections_.push_back(selection);
}

void Selector::append(Index panel, Index local, Index length, Index count, Index panel_step, Index local_step) {
    Selection& selection = selections_.back();
    const Run run{{panel, local, selection.size}, {panel_step, local_step, length}, length, count};
    for (const Side side : {panel_side, local_side}) {
        const bool adjoins = selection.size == 0 || run.start[side] == runs(selection)->start[side] + selection.size;
        selection.dense[side] = selection.dense[side] && adjoins && (count == 1 || run.step[side] == length);
    }
    if (selection.size == 0 || !absorb(runs_.back(), run)) {
        runs_.push_back(run);
        ++selection.run_count;
    }
    selection.size += length * count;
}

}  // namespace cosma
