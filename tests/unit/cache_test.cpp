#include <gtest/gtest.h>

#include "execute/program_cache.hpp"

namespace cosma {
namespace {

struct Sized {
    std::size_t size;

    std::size_t bytes() const { return size; }
};

class Cache : public testing::Test {
protected:
    // Returns how many of them had to be made.
    int ask_for(Range numbers, std::size_t bytes) {
        int made = 0;
        for (Index number = numbers.begin; number < numbers.end; ++number) {
            cache.find_or_make<Sized>(Fingerprint{number}.value(), [&] { return ++made, share<Sized>(Sized{bytes}); });
        }
        return made;
    }

    static constexpr std::size_t small = 1000;
    static constexpr std::size_t large = 50'000;
    ProgramCache cache{32};
};

TEST_F(Cache, SmallProgramsThatComeOncePushOutNoOthers) {
    EXPECT_EQ(ask_for({0, 32}, large), 32);
    EXPECT_EQ(ask_for({100, 1100}, small), 1000);
    EXPECT_EQ(ask_for({0, 32}, large), 0);
}

TEST_F(Cache, AFewSmallProgramsAreMadeOnceAndManyTwice) {
    EXPECT_EQ(ask_for({0, 8}, small) + ask_for({0, 8}, small), 8);
    EXPECT_EQ(ask_for({100, 120}, small), 20);
    EXPECT_LE(ask_for({100, 120}, small), 20);
    EXPECT_EQ(ask_for({100, 120}, small), 0);
}

TEST_F(Cache, TheProgramThatWasUsedLongestAgoGoesFirst) {
    ask_for({0, 32}, large);
    ask_for({0, 1}, large);
    ask_for({32, 33}, large);
    EXPECT_EQ(ask_for({0, 1}, large) + ask_for({2, 33}, large), 0);
    EXPECT_EQ(ask_for({1, 2}, large), 1);
}

}  // namespace
}  // namespace cosma
