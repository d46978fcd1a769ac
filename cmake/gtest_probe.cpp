// Passes a std::string to GoogleTest, so it links only if both were built for the same C++ library.
#include <gtest/gtest.h>

TEST(Probe, Links) { EXPECT_EQ(std::string("a"), "a"); }
