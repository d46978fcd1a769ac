# libFuzzer targets. A project of its own, since it needs Clang, but no BLAS and only MPI's header:
#     CXX=clang++ cmake -S tests/fuzz -B build-fuzz && cmake --build build-fuzz
#     build-fuzz/fuzz_layouts -max_total_time=60
cmake_minimum_required(VERSION 3.20)
project(cosma_fuzz LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(engine ${PROJECT_SOURCE_DIR}/../../src)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
include_directories(${engine})
include_directories(SYSTEM ${MPI_CXX_INCLUDE_DIRS})
add_compile_definitions(${MPI_CXX_COMPILE_DEFINITIONS})
add_compile_options(-O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
add_link_options(-fsanitize=fuzzer,address,undefined)

file(GLOB layout_sources CONFIGURE_DEPENDS ${engine}/layout/*.cpp)
add_library(engine STATIC ${layout_sources} ${engine}/execute/settings.cpp)

foreach(target layouts settings)
  add_executable(fuzz_${target} ${target}.cpp)
  target_link_libraries(fuzz_${target} PRIVATE engine)
endforeach()
