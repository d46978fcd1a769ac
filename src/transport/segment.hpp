// Memory that several processes map: the operating system's side of it.
//
// It is System V's, not a window of MPI's or a file in /dev/shm. The kernel accounts for it when it is made, so a
// shortage is an error then, and never a SIGBUS later. It takes nothing from the small /dev/shm of a container, which
// MPI needs. Each process lets go of it on its own, and it vanishes with the last, however that one ends.
#pragma once

#include <array>
#include <cstddef>

#include "layout/index.hpp"

namespace cosma::segment {

using Key = std::array<Index, 2>;

// These two return null where it cannot be had.
std::byte* create(Index bytes, Key& key) noexcept;
std::byte* attach(Index bytes, const Key& key) noexcept;

void detach(std::byte* memory) noexcept;

// Gives back the whole pages among these bytes, for all processes. They read as zeros afterwards.
void discard(std::byte* memory, Index bytes) noexcept;

}  // namespace cosma::segment
