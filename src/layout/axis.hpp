#pragma once

#include <memory>

#include "layout/index.hpp"
#include "layout/memory.hpp"

namespace cosma {

// One dimension of a block-cyclic layout.
struct Blocking {
    Index size;
    Index first_block;
    Index block;
    int source;
};

// How the rows, or the columns, of a matrix are shared out along one dimension of a grid.
//
// A *part* is the set of indices at one grid *coordinate*. Only parts that hold an index are numbered, and part 0 holds
// index 0, so two axes that differ only in their source have the same parts. A *local* index counts within a part.
class Axis {
public:
    static constexpr int replicated_source = -1;

    // Consecutive indices in one part.
    struct Stretch {
        int part;
        Index local;
        Index length;
    };

    // `count` stretches of one part, each `length` long, whose first indices are `step` apart.
    struct Comb {
        Index index;
        Index length;
        Index count;
        Index step;
    };

    // The sizes of a cyclic axis's parts: `each`, a block more for those below `longer`, and `rest` more for that one.
    // Part 0 also has `shift`, by which the first block differs from the others.
    struct Totals {
        Index each = 0;
        Index block = 0;
        Index longer = 0;
        Index rest = 0;
        Index shift = 0;

        Index below(Index part) const {  // the sum over all lower parts
            return part * each + std::min(part, longer) * block + (part > longer ? rest : 0) + (part > 0 ? shift : 0);
        }
    };

    Axis() = default;
    Axis(const Blocking& blocking, int coordinates, Range window);  // cyclic
    static Axis cyclic(Index size, Index first_block, Index block, int source, int coordinates);
    static Axis split(Vector<Index> boundaries);  // coordinate c holds boundaries[c] to boundaries[c + 1] - 1
    Axis window(Range range) const;
    Axis compacted() const;  // this window, as an axis of its own

    Index size() const { return size_; }
    int parts() const { return parts_; }
    bool replicated() const { return replicated_; }
    bool is_cyclic() const { return !splits_; }
    bool fills_coordinates() const { return parts_ == coordinates_; }
    bool consecutive() const { return consecutive_; }  // is every part one stretch?
    Index typical_stretch() const { return consecutive_ ? ceil_div(size_, parts_) : view_.block; }
    bool congruent(const Axis& other) const;  // true only if both have the same parts
    bool lies_like(const Axis& other) const;  // and those at the same coordinates
    Index fingerprint() const;

    int coordinate(int part) const;     // 0 if replicated
    int part_at(int coordinate) const;  // -1 if it holds nothing

    Index count_below(int part, Index index) const;
    Index part_size(int part) const { return parts_ == 1 && part == 0 ? size_ : count_below(part, size_); }
    Index longest_part() const { return parts_ <= 1 ? size_ : longest_of_several(); }
    Totals totals() const;                  // of a cyclic axis
    Index most_within(Index length) const;  // no part has more of so many consecutive indices

    // Roughly what share of a part lies in a part of another axis of the same size. 0 only if none does.
    double share_in(int part, const Axis& other, int other_part) const;

    Index index_of(int part, Index local) const;
    Stretch stretch_at(Index index) const;
    Comb comb_at(int part, Range locals) const;  // the longest that starts these local indices

    // The local arrays are those of the whole matrix, also in a window.
    Index stored(int coordinate) const { return stored_below(coordinate, whole_size_); }
    Index origin(int coordinate) const { return begin_ == 0 ? 0 : stored_below(coordinate, begin_); }

private:
    struct Deal {
        Index first = 1;
        Index block = 1;
        int source = 0;
    };
    struct Splits {
        Vector<Index> starts;  // of each part, then the size
        Vector<int> coordinates;
        Index fingerprint = 0;
        Index shape = 0;  // a digest of the starts alone
    };

    void focus(Range range);
    void focus_splits();
    Index longest_of_several() const;
    int split_part_at(int coordinate) const;
    Index dealt_below(const Deal& deal, int part, Index index) const;
    Index stored_below(int coordinate, Index index) const;

    Index whole_size_ = 0;
    Index begin_ = 0;
    Index size_ = 0;
    int coordinates_ = 1;
    int parts_ = 0;
    bool replicated_ = false;
    bool consecutive_ = true;
    Deal whole_;
    Deal view_;
    std::shared_ptr<const Vector<Index>> boundaries_;  // null if cyclic
    std::shared_ptr<const Splits> splits_;
};

// A tiny call asks these so often that calling them would be much of it.

inline bool Axis::congruent(const Axis& other) const {
    if (size_ != other.size_ || parts_ != other.parts_) return false;
    if (parts_ <= 1) return true;
    if (splits_ || other.splits_) return splits_ && other.splits_ && splits_->shape == other.splits_->shape;
    return view_.first == other.view_.first && view_.block == other.view_.block;
}

inline int Axis::coordinate(int part) const {
    if (splits_) return splits_->coordinates[part];
    const int ahead = coordinates_ - view_.source;
    return part < ahead ? view_.source + part : part - ahead;
}

inline int Axis::part_at(int coordinate) const {
    if (splits_) return split_part_at(coordinate);
    int part = replicated_ ? 0 : coordinate - view_.source;
    if (part < 0) part += coordinates_;
    return part < parts_ ? part : -1;
}

}  // namespace cosma
