# Finds MPI, BLAS, LAPACK and threads, and for the tests, GoogleTest and ScaLAPACK.

include(${CMAKE_CURRENT_LIST_DIR}/Mpi.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/Blas.cmake)
string(REPLACE ";" " " cosma_blas_text "${BLAS_LIBRARIES}")
cosma_note("BLAS" "${cosma_blas_text}")
include(${CMAKE_CURRENT_LIST_DIR}/Lapack.cmake)

# What the engine links besides MPI.
add_library(cosma_dependencies INTERFACE)
target_link_libraries(cosma_dependencies INTERFACE BLAS::BLAS ${COSMA_LAPACK_LIBRARIES} ${CMAKE_DL_LIBS})

# The same as plain libraries, with the C++ runtime: a static COSMA's clients need them, even those without C++.
set(cosma_cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(REMOVE_ITEM cosma_cxx_runtime ${CMAKE_C_IMPLICIT_LINK_LIBRARIES})
set(COSMA_STATIC_DEPENDENCIES ${BLAS_LINKER_FLAGS} ${COSMA_LAPACK_LIBRARIES} ${BLAS_LIBRARIES} ${CMAKE_DL_LIBS}
                              ${cosma_cxx_runtime})

# No OpenMP runtime is linked: src/transport/threads.cpp uses the program's, or threads of its own.
find_package(Threads REQUIRED)
target_link_libraries(cosma_dependencies INTERFACE Threads::Threads)
list(APPEND COSMA_STATIC_DEPENDENCIES ${CMAKE_THREAD_LIBS_INIT})
if(COSMA_WITH_OPENMP)
  cosma_part_built("Threads")
else()
  target_compile_definitions(cosma_dependencies INTERFACE COSMA_WITHOUT_THREADS)
  cosma_part_left_out("Threads" "COSMA_WITH_OPENMP is off")
endif()

if(BUILD_TESTING)
  find_package(GTest QUIET)
endif()
if(GTest_FOUND AND NOT COSMA_GTEST_LINKS)
  # One from another toolchain, such as conda's, may be found and yet not link.
  try_compile(COSMA_GTEST_LINKS ${PROJECT_BINARY_DIR}/CMakeFiles/gtest_probe ${CMAKE_CURRENT_LIST_DIR}/gtest_probe.cpp
              LINK_LIBRARIES GTest::gtest_main GTest::gtest)
endif()
if(NOT BUILD_TESTING)
  cosma_part_left_out("Tests" "BUILD_TESTING is off")
elseif(NOT GTest_FOUND)
  set(BUILD_TESTING OFF)
  cosma_part_left_out("Tests" "GoogleTest was not found")
elseif(NOT COSMA_GTEST_LINKS)
  set(BUILD_TESTING OFF)
  cosma_part_left_out("Tests" "the GoogleTest that was found does not link with this compiler")
else()
  cosma_part_built("Tests")
  # Debian's names carry the MPI.
  set(cosma_mpi_flavour openmpi)
  if(MPI_C_LIBRARIES MATCHES "mpich")
    set(cosma_mpi_flavour mpich)
  endif()
  find_library(COSMA_TEST_SCALAPACK NAMES scalapack-${cosma_mpi_flavour} scalapack)
endif()
