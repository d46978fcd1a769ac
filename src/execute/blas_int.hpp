#pragma once

#include <cstdint>

namespace cosma {

// What BLAS is handed a pointer to, for a value that fits 31 bits. With the low bytes first, a BLAS reads the same from
// 64 bits whichever size its own integers have. So one build suits both, also where the program brings another BLAS.
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ || defined(COSMA_BLAS_ILP64)
using BlasInt = std::int64_t;
#else
using BlasInt = std::int32_t;
#endif

}  // namespace cosma
