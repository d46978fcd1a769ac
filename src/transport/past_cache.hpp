// Stores that go straight to memory, for words that only other cores will read.
//
// A buffer that is used again and again still lies in its last reader's cache. An ordinary store must first fetch the
// line from there. AMD's cores sit on several chips, between which that takes longer than a detour through memory.
#pragma once

#include <cstring>

#include "plan/machine.hpp"

#ifdef __x86_64__
#include <emmintrin.h>
#endif

namespace cosma::past_cache {

#ifdef __x86_64__

// Only for a source that comes from memory anyway.
inline bool pays(double source_bytes) {
    return source_bytes > Kernel::last_cache_bytes && __builtin_cpu_is("amd") != 0;
}

// Only whole lines go past the cache.
inline void copy(std::byte* to, const std::byte* from, Index bytes) {
    constexpr Index line = Machine::line_bytes;
    const Index head = std::min(bytes, -reinterpret_cast<std::intptr_t>(to) & (line - 1));
    const Index tail = head + ((bytes - head) & -line);
    if (head > 0) std::memcpy(to, from, head);
    for (Index first = head; first < tail; first += line) {
        for (Index i = 0; i < line; i += sizeof(__m128i)) {
            _mm_stream_si128(reinterpret_cast<__m128i*>(to + first + i),
                             _mm_loadu_si128(reinterpret_cast<const __m128i*>(from + first + i)));
        }
    }
    if (tail < bytes) std::memcpy(to + tail, from + tail, bytes - tail);
}

// The language's fences do not order such stores. Each thread calls this after its last.
inline void finish() { _mm_sfence(); }

#else

inline bool pays(double /*source_bytes*/) { return false; }
inline void copy(std::byte* to, const std::byte* from, Index bytes) { std::memcpy(to, from, bytes); }
inline void finish() {}

#endif

}  // namespace cosma::past_cache
