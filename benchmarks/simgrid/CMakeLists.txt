# A project of its own, since the engine must be compiled against SMPI's mpi.h. study.py builds it.
cmake_minimum_required(VERSION 3.20)
project(cosma_simgrid LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# Planning is timed, so it is optimised as in a release.
add_compile_options(-O2)

find_package(LAPACK REQUIRED)
set(COSMA_HAS_LAPACK ON)
find_library(SIMGRID_LIBRARY simgrid REQUIRED)
find_path(SIMGRID_INCLUDE_DIR smpi/mpi.h REQUIRED)

# The two targets that src/ expects.
add_library(cosma_mpi INTERFACE)
target_include_directories(cosma_mpi SYSTEM INTERFACE ${SIMGRID_INCLUDE_DIR} ${SIMGRID_INCLUDE_DIR}/smpi)
target_link_libraries(cosma_mpi INTERFACE ${SIMGRID_LIBRARY})
add_library(cosma_dependencies INTERFACE)
target_link_libraries(cosma_dependencies INTERFACE LAPACK::LAPACK ${CMAKE_DL_LIBS})

add_subdirectory(../../src engine EXCLUDE_FROM_ALL)
target_precompile_headers(cosma_engine PRIVATE <algorithm> <array> <complex> <memory> <optional> <vector> <mpi.h>)

# smpirun loads the program as a shared object.
add_library(simulate MODULE blocked_loop.cpp folding.cpp kernels.cpp mailing.cpp planning.cpp product.cpp request.cpp
                            routines.cpp setting.cpp simulate.cpp timeline.cpp traffic.cpp triangles.cpp)
set_target_properties(simulate PROPERTIES PREFIX "")
target_link_libraries(simulate PRIVATE cosma_engine)
target_precompile_headers(simulate PRIVATE <algorithm> <complex> <functional> <unordered_map> <variant> <mpi.h>)
# The engine's calls of these go to the files named. Should one change its arguments, the link fails.
foreach(symbol
    # kernels.cpp
    dgemm_ dsyrk_ dtrsm_ dtrmm_ dpotrf_ dtrtri_ dlauum_
    _ZN5cosma7performERKNS_4CopyE
    _ZN5cosma14copy_rectangleENS_8DatatypeENS_6ExtentENS_4ViewES2_RKNS_5BlendERKNS_6StairsE
    # folding.cpp
    _ZN5cosma9Workspace12reserve_heapERKNS_5NeedsE
    # planning.cpp
    _ZN5cosma9make_planERKNS_7ProblemERKNS_11ConstraintsE
    _ZN5cosma6Engine9plan_stepERKNS_4GemmERKNS_11ConstraintsE
    _ZN5cosma6Engine9plan_stepERKNS_9TransformERKNS_11ConstraintsE
    # timeline.cpp
    _ZN5cosma6Engine7performERKNS_4GemmERKNS_6MethodE
    _ZN5cosma6Engine7performERKNS_9TransformEPNS_13RedistributorE)
  target_link_options(simulate PRIVATE LINKER:--wrap=${symbol})
endforeach()
target_link_options(simulate PRIVATE LINKER:-Bsymbolic-functions LINKER:--no-undefined)
