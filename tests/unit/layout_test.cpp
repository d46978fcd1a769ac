#include "layout/layout.hpp"

#include <gtest/gtest.h>

#include "layout/selection.hpp"
#include "support/random.hpp"

namespace cosma::test {
namespace {

// The coordinate and the place in its local array of every index, found by dealing them out one at a time.
std::vector<std::pair<int, Index>> deal(Index size, Index first, Index block, int source, int coordinates) {
    std::vector<std::pair<int, Index>> homes;
    std::vector<Index> counts(coordinates);
    for (Index left = first; static_cast<Index>(homes.size()) < size;) {
        homes.emplace_back(source, counts[source]++);
        if (--left > 0) continue;
        left = block;
        source = (source + 1) % coordinates;
    }
    return homes;
}

TEST(LayoutAxis, WindowsOfCyclicAxesAgreeWithDealingByHand) {
    Random random(1);
    for (int trial = 0; trial < 3000; ++trial) {
        const Index size = random.size(90);
        const Index first = random.size(20);
        const Index block = random.size(12);
        const int coordinates = 1 + random.below(6);
        const int source = random.below(coordinates);
        const Index begin = random.between(0, size);
        const Index end = random.between(begin, size);
        const auto homes = deal(size, first, block, source, coordinates);
        const Axis axis = Axis::cyclic(size, first, block, source, coordinates).window({begin, end});

        std::vector<Index> counts(axis.parts());
        for (Index index = 0; index < end - begin; ++index) {
            const auto [part, local, length] = axis.stretch_at(index);
            const int coordinate = axis.coordinate(part);
            ASSERT_EQ(std::pair(coordinate, axis.origin(coordinate) + local), homes[begin + index]);
            ASSERT_EQ(axis.part_at(coordinate), part);
            ASSERT_EQ(axis.index_of(part, local + length - 1), index + length - 1);
            ASSERT_EQ(axis.count_below(part, index), counts[part]++);
        }
        for (int part = 0; part < axis.parts(); ++part) {
            ASSERT_GT(counts[part], 0);
            ASSERT_EQ(axis.part_size(part), counts[part]);
        }
    }
}

TEST(LayoutAxis, EmptySlabsAreNoParts) {
    const Axis axis = Axis::split({0, 0, 5, 5, 9}).window({3, 7});
    EXPECT_EQ(axis.parts(), 2);
    EXPECT_EQ(axis.coordinate(1), 3);
    EXPECT_EQ(axis.part_at(2), -1);
    EXPECT_EQ(axis.origin(1), 3);
    EXPECT_EQ(axis.stored(3), 4);
}

// Plans follow from this, and one rank may share a layout between matrices where another makes it twice.
TEST(LayoutAxis, CongruenceDependsOnValuesAlone) {
    EXPECT_TRUE(Axis::split({0, 2, 5, 9}).congruent(Axis::split({0, 2, 5, 9})));
    EXPECT_FALSE(Axis::split({0, 2, 5, 9}).congruent(Axis::split({0, 3, 5, 9})));
}

TEST(LayoutAxis, ArithmeticHoldsFarAbove32Bits) {
    const Index size = Index{1} << 50;
    const Axis axis = Axis::cyclic(size, 64, 64, 1, 4);
    EXPECT_EQ(axis.part_size(2), size / 4);
    EXPECT_EQ(axis.index_of(3, size / 4 - 1), size - 1);
    EXPECT_EQ(axis.stretch_at(size - 1).local, size / 4 - 1);
}

TEST(LayoutTiles, StandSideBySideInTheirOwnersArray) {
    const std::array<Index, 3> rows{0, 2, 7};
    const std::array<Index, 3> cols{0, 3, 4};
    const Layout layout = Layout::tiles(share<Grid>(2, 2, Vector<int>{0, 1, 1, 0}, 3), rows.data(), cols.data());
    EXPECT_EQ(layout.storage(0).rows, 5);
    EXPECT_EQ(layout.storage(0).cols, 4);
    EXPECT_EQ(layout.offset({1, 1}).cols, 3);
    EXPECT_EQ(layout.transposed().offset({1, 1}).rows, 3);
    EXPECT_FALSE(layout.holds_any(2));
}

TEST(LayoutSelection, ListsEachPositionOnceWithItsOwnerAndPlace) {
    Random random(2);
    for (int trial = 0; trial < 3000; ++trial) {
        const auto grid = random.grid(12);
        const Index size = random.size(200);
        const Axis leader = random.layout(size, 1, grid).rows();
        const Axis axis = random.one_in(4) ? leader : random.layout(size, 1, grid).rows();
        Vector<int> parts(leader.parts());
        for (int turn = 0; turn < leader.parts(); ++turn) parts[turn] = turn;
        if (random.one_in(2)) std::swap(parts[0], parts[random.below(leader.parts())]);
        const Ordering ordering(leader, parts);
        const Index begin = random.between(0, size - 1);
        const Range range{begin, random.between(begin + 1, size)};

        Selector selector;
        const Selector::Found found = selector.select(ordering, range, axis, Selector::every_part);
        std::vector<int> seen(range.size());
        for (int which = found.first; which < found.last; ++which) {
            const Selection selection = selector[which];
            ASSERT_EQ(ordering.overlap(range, axis, selection.part).value_or(selection.size), selection.size);
            ASSERT_EQ(selector[selector.select(ordering, range, axis, selection.part).first].size, selection.size);
            ASSERT_GT(ordering.likely_overlap(range, axis, selection.part), 0);
            Index packed = 0;
            for (int r = 0; r < selection.run_count; ++r) {
                const cosma::Run& run = selector.runs(selection)[r];
                for (Index i = 0; i < run.count * run.length; ++i) {
                    const auto on = [&](Side side) {
                        return run.start[side] + i / run.length * run.step[side] + i % run.length;
                    };
                    const Index position = begin + on(panel_side);
                    const int turn = ordering.turn_at(position);
                    ASSERT_EQ(leader.index_of(ordering.part_in_turn(turn), position - ordering.start(turn)),
                              axis.index_of(selection.part, on(local_side)));
                    ASSERT_EQ(on(packed_side), packed++);
                    ++seen.at(on(panel_side));
                }
            }
        }
        ASSERT_EQ(seen, std::vector<int>(range.size(), 1));
    }
}

TEST(LayoutSelection, NeedsNoEntryForEachBlock) {
    const Index size = 1'000'000'000;
    const Axis cyclic = Axis::cyclic(size, 3, 3, 0, 4);
    const Axis whole = Axis::cyclic(size, 3, 3, 0, 1);
    Selector selector;
    EXPECT_LE(selector[selector.select(Ordering(whole), {1, size}, cyclic, 0).first].run_count, 3);
    EXPECT_LE(selector[selector.select(Ordering(cyclic), {1, size}, whole, 0).first].run_count, 12);
}

TEST(LayoutStairs, WalkingTheColumnsGivesWhatEachColumnWants) {
    Random random(5);
    for (int trial = 0; trial < 2000; ++trial) {
        const Layout layout = random.layout(random.size(60), random.size(60), random.grid(6));
        const Piece piece{random.below(layout.rows().parts()), random.below(layout.cols().parts())};
        const Extent size = layout.size(piece);
        const Extent corner{random.between(0, size.rows - 1), random.between(0, size.cols - 1)};
        const Stairs stairs =
            stairs_of(layout, piece, random.among({Uplo::lower, Uplo::upper}), random.one_in(2)).from(corner);
        const Range rows{0, size.rows - corner.rows};
        Index next = 0;
        stairs.for_each_column(rows, {0, size.cols - corner.cols}, [&](Index column, Range wanted) {
            EXPECT_EQ(column, next++);
            EXPECT_TRUE(wanted == stairs.wanted(rows, column)) << "trial " << trial;
        });
        EXPECT_EQ(next, size.cols - corner.cols);
    }
}

// The holders of each element, and its place in their piece.
std::vector<Index> homes_of(const Layout& layout) {
    std::vector<Index> homes;
    for (Index i = 0; i < layout.rows().size(); ++i) {
        for (Index j = 0; j < layout.cols().size(); ++j) {
            const Axis::Stretch row = layout.rows().stretch_at(i);
            const Axis::Stretch col = layout.cols().stretch_at(j);
            homes.insert(homes.end(), {row.local, col.local});
            for (int copy = 0; copy < layout.copies(); ++copy)
                homes.push_back(layout.holder_of_copy({row.part, col.part}, copy));
        }
    }
    return homes;
}

TEST(LayoutViews, ThoseThatLieAlikeHaveTheSameHomes) {
    Random random(6);
    int alike = 0;
    for (int trial = 0; trial < 5000; ++trial) {
        const Extent size{random.size(12), random.size(12)};
        const std::shared_ptr<const Grid> grid = random.grid(4);
        const Layout one = random.layout(size.rows, size.cols, grid);
        const Layout other = random.one_in(4) ? random.layout(size.cols, size.rows, grid).transposed()
                                              : random.layout(size.rows, size.cols, grid);
        if (one.lies_like(other)) {
            ++alike;
            ASSERT_EQ(homes_of(one), homes_of(other)) << "trial " << trial;
        }
        if (one.tiled()) continue;
        const Layout copy = one.compacted();
        ASSERT_TRUE(copy.lies_like(one) && homes_of(copy) == homes_of(one)) << "trial " << trial;
        const Extent offset = copy.offset({copy.rows().parts() - 1, copy.cols().parts() - 1});
        ASSERT_TRUE(offset.rows == 0 && offset.cols == 0) << "trial " << trial;
    }
    EXPECT_GT(alike, 100);
}

}  // namespace
}  // namespace cosma::test
