#include "transport/copy.hpp"

#include <gtest/gtest.h>

#include <numeric>

namespace cosma {
namespace {

TEST(Copy, AFactorOfOneLeavesAnInfinityAlone) {
    Selector selector;
    const Selection one = selector.interval(1);
    const Indices indices{selector.runs(one), one};
    for (const double beta : {0.0, 1.0, 2.0}) {
        Scalar from(INFINITY, 0);
        Scalar to(1, 3);
        const auto end = [](Scalar& value) {
            return CopyEnd{{reinterpret_cast<std::byte*>(&value), 1, 1}, panel_side};
        };
        perform({Datatype::complex128, indices, indices, {0, 1}, end(from), end(to), {1, beta, false}});
        EXPECT_EQ(to, Scalar(INFINITY, 3 * beta));
    }
}

TEST(Copy, PastTheCacheItWritesItsStretchAndNoMore) {
    constexpr Index line = 16;
    alignas(64) std::array<float, 8 * line> from{};
    std::iota(from.begin(), from.end(), 1.0F);
    for (int start = 0; start < line; ++start) {
        for (int length = 1; length <= 6 * line; ++length) {
            Selector selector;
            const Selection rows = selector.interval(length);
            const Selection one = selector.interval(1);
            alignas(64) std::array<float, 8 * line> to{};
            const auto end = [&](float& first) {
                return CopyEnd{{reinterpret_cast<std::byte*>(&first), 1, length}, panel_side};
            };
            Copy copy{Datatype::float32,
                      {selector.runs(rows), rows},
                      {selector.runs(one), one},
                      {0, 1},
                      end(from[3]),
                      end(to[start]),
                      {}};
            copy.past_cache = true;
            perform(copy);
            std::array<float, 8 * line> expected{};
            std::copy_n(&from[3], length, &expected[start]);
            ASSERT_EQ(to, expected) << length << " from " << start;
        }
    }
}

}  // namespace
}  // namespace cosma
