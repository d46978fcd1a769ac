# Finds MPI, BLAS and threads, and for the tests, GoogleTest and ScaLAPACK.

# Naming one wrapper, such as mpicc.mpich, selects that MPI's launcher and its other wrappers too.
if(MPI_C_COMPILER MATCHES "mpicc([.-][^/]+)$" AND NOT MPI_EXECUTABLE_SUFFIX)
  set(MPI_EXECUTABLE_SUFFIX ${CMAKE_MATCH_1})
endif()
find_package(MPI REQUIRED COMPONENTS C)
cosma_note("MPI" "${MPI_C_COMPILER}, standard ${MPI_C_VERSION}")

# MPI's C library, for C and C++ sources alike: the C++ bindings that mpi.h may declare would need a second library.
set(cosma_skip_mpi_cxx OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
add_compile_definitions(${cosma_skip_mpi_cxx})
add_library(cosma_mpi INTERFACE)
target_link_libraries(cosma_mpi INTERFACE MPI::MPI_C)
target_compile_definitions(cosma_mpi INTERFACE ${cosma_skip_mpi_cxx})

include(${CMAKE_CURRENT_LIST_DIR}/Blas.cmake)
string(REPLACE ";" " " cosma_blas_text "${BLAS_LIBRARIES}")
cosma_note("BLAS" "${cosma_blas_text}")

# What the engine links besides MPI.
add_library(cosma_dependencies INTERFACE)
target_link_libraries(cosma_dependencies INTERFACE BLAS::BLAS ${CMAKE_DL_LIBS})

# The same as plain libraries, with the C++ runtime: a static COSMA's clients need them, even those without C++.
set(cosma_cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(REMOVE_ITEM cosma_cxx_runtime ${CMAKE_C_IMPLICIT_LINK_LIBRARIES})
set(COSMA_STATIC_DEPENDENCIES ${BLAS_LINKER_FLAGS} ${BLAS_LIBRARIES} ${CMAKE_DL_LIBS} ${cosma_cxx_runtime})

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
if(NOT BUILD_TESTING)
  cosma_part_left_out("Tests" "BUILD_TESTING is off")
elseif(NOT GTest_FOUND)
  set(BUILD_TESTING OFF)
  cosma_part_left_out("Tests" "GoogleTest was not found")
else()
  cosma_part_built("Tests")
  # Debian's names carry the MPI.
  set(cosma_mpi_flavour openmpi)
  if(MPI_C_LIBRARIES MATCHES "mpich")
    set(cosma_mpi_flavour mpich)
  endif()
  find_library(COSMA_TEST_SCALAPACK NAMES scalapack-${cosma_mpi_flavour} scalapack)
endif()

# check_language remembers a failed search, which would hide a Fortran compiler that was installed since.
if(CMAKE_Fortran_COMPILER STREQUAL "NOTFOUND" AND COSMA_IS_TOP_LEVEL)
  unset(CMAKE_Fortran_COMPILER CACHE)
endif()
