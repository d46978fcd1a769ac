# A project of its own, since the engine must be compiled against SMPI's mpi.h. study.py builds it.
cmake_minimum_required(VERSION 3.20)
project(cosma_simgrid LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# Planning is timed, so it is optimised as in a release.
add_compile_options(-O2)

find_package(BLAS REQUIRED)
find_library(SIMGRID_LIBRARY simgrid REQUIRED)
find_path(SIMGRID_INCLUDE_DIR smpi/mpi.h REQUIRED)

# The two targets that src/ expects.
add_library(cosma_mpi INTERFACE)
target_include_directories(cosma_mpi SYSTEM INTERFACE ${SIMGRID_INCLUDE_DIR} ${SIMGRID_INCLUDE_DIR}/smpi)
target_link_libraries(cosma_mpi INTERFACE ${SIMGRID_LIBRARY})
add_library(cosma_dependencies INTERFACE)
target_link_libraries(cosma_dependencies INTERFACE BLAS::BLAS ${CMAKE_DL_LIBS})

add_subdirectory(../../src engine EXCLUDE_FROM_ALL)
target_precompile_headers(cosma_engine PRIVATE <algorithm> <array> <complex> <memory> <optional> <vector> <mpi.h>)

# smpirun loads the program as a shared object.
add_library(simulate MODULE folding.cpp kernels.cpp planning.cpp product.cpp request.cpp simulate.cpp traffic.cpp)
set_target_properties(simulate PROPERTIES PREFIX "")
target_link_libraries(simulate PRIVATE cosma_engine)
# The engine's calls of these go to kernels.cpp, folding.cpp and planning.cpp. The last three are cosma::perform,
# Workspace::reserve_heap and cosma::make_plan. Should one change its arguments, the link fails.
foreach(symbol dgemm_ _ZN5cosma7performERKNS_4CopyE _ZN5cosma9Workspace12reserve_heapERKNS_5NeedsE
               _ZN5cosma9make_planERKNS_7ProblemERKNS_11ConstraintsE)
  target_link_options(simulate PRIVATE LINKER:--wrap=${symbol})
endforeach()
target_link_options(simulate PRIVATE LINKER:-Bsymbolic-functions LINKER:--no-undefined)
