# Finds a BLAS, and sets COSMA_BLAS_ILP64 if its integers have 64 bits. The engine's calls suit both sizes (see
# src/execute/blas_int.hpp), but a ScaLAPACK or LAPACK in the same process suits only one.

# Of a BLAS that is installed in both sizes, the usual one is taken.
if(BLA_VENDOR MATCHES "ilp")
  set(BLA_SIZEOF_INTEGER 8)
elseif(NOT BLA_SIZEOF_INTEGER)
  set(BLA_SIZEOF_INTEGER 4)
endif()
include(${CMAKE_CURRENT_LIST_DIR}/Mkl.cmake)
cosma_find_blas()

# Names prove nothing: many 64-bit builds keep the usual file and symbol names. So ask the library itself.
set(cosma_probe ${PROJECT_BINARY_DIR}/CMakeFiles/blas_probe ${CMAKE_CURRENT_LIST_DIR}/blas_probe.c
                LINK_LIBRARIES BLAS::BLAS)
if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  try_compile(COSMA_BLAS_PROBE_LINKS ${cosma_probe} OUTPUT_VARIABLE cosma_link_output)
  set(COSMA_BLAS_PROBE_STATUS "cross-compiling")
else()
  try_run(COSMA_BLAS_PROBE_STATUS COSMA_BLAS_PROBE_LINKS ${cosma_probe}
          COMPILE_OUTPUT_VARIABLE cosma_link_output RUN_OUTPUT_VARIABLE cosma_run_output)
endif()

if(NOT COSMA_BLAS_PROBE_LINKS)
  message(FATAL_ERROR "dgemm_ does not link from ${BLAS_LIBRARIES}. Choose a BLAS whose symbols have no suffix, "
                      "through BLA_VENDOR or BLAS_LIBRARIES.\n${cosma_link_output}")
endif()
set(COSMA_BLAS_ILP64 OFF)
if(COSMA_BLAS_PROBE_STATUS EQUAL 64)
  set(COSMA_BLAS_ILP64 ON)
elseif(NOT COSMA_BLAS_PROBE_STATUS EQUAL 0)
  if(BLA_SIZEOF_INTEGER EQUAL 8)
    set(COSMA_BLAS_ILP64 ON)
  endif()
  message(STATUS "Could not ask the BLAS for the size of its integers (${COSMA_BLAS_PROBE_STATUS}), so "
                 "BLA_SIZEOF_INTEGER = ${BLA_SIZEOF_INTEGER} holds. ${cosma_run_output}")
endif()
if(COSMA_BLAS_ILP64)
  cosma_note("BLAS integers" "64 bits")
  if(CMAKE_C_BYTE_ORDER STREQUAL BIG_ENDIAN)
    add_compile_definitions(COSMA_BLAS_ILP64)
  endif()
endif()
