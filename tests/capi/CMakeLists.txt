# Tests through the C ABI alone.
option(COSMA_SLOW_TESTS "Add the tests that need 5 GiB of memory" OFF)
find_package(Threads REQUIRED)

add_library(cosma_test_synchronous_sends OBJECT synchronous_sends.cpp)
target_link_libraries(cosma_test_synchronous_sends PUBLIC cosma_mpi)

# The tests spend their time waiting for each other, and more optimisation would only slow the build.
add_compile_options($<$<CONFIG:Release>:-O1>)

add_library(cosma_capi_support OBJECT heap_spy.cpp matrix.cpp mpi_spy.cpp objects.cpp)
target_link_libraries(cosma_capi_support PUBLIC cosma Threads::Threads)

add_executable(cosma_capi_tests
  failures_test.cpp layouts_test.cpp main.cpp nodes_test.cpp resources_test.cpp results_test.cpp routines_test.cpp
  settings_test.cpp)
target_link_libraries(cosma_capi_tests PRIVATE cosma_capi_support GTest::gtest)

add_executable(cosma_capi_lifetimes lifetimes.cpp)
target_link_libraries(cosma_capi_lifetimes PRIVATE cosma_capi_support)

# UCX, under MPICH, would put its own shmat and shmdt in place of the tests'.
function(add_capi_test name ranks filter)
  cosma_add_mpi_test(NAME capi_${name} RANKS ${ranks}
                     COMMAND $<TARGET_FILE:cosma_capi_tests> --gtest_filter=${filter} ${ARGN}
                     ENVIRONMENT OMPI_MCA_mpi_yield_when_idle=1 UCX_MEM_EVENTS=no)
endfunction()

set(ordinary -Threads.*:MpiError.*:AddressSpaceLimit.*:Slow.*)
add_capi_test(1_rank 1 ${ordinary})
add_capi_test(2_ranks_synchronous 2 ${ordinary} --synchronous)
add_capi_test(3_ranks 3 ${ordinary})
add_capi_test(4_ranks_synchronous 4 ${ordinary} --synchronous)
add_capi_test(8_ranks 8 Symmetric.*:Layouts.*:CallersMpi.Handles*)
add_capi_test(threads 2 Threads.* --threads)
add_capi_test(mpi_errors 3 MpiError.*)
add_capi_test(address_space_limit 2 AddressSpaceLimit.*)
set_tests_properties(capi_address_space_limit PROPERTIES LABELS no-sanitizer)
cosma_add_mpi_test(NAME capi_lifetimes RANKS 2 COMMAND $<TARGET_FILE:cosma_capi_lifetimes>)

if(COSMA_SLOW_TESTS)
  add_capi_test(large_array 2 Slow.Multiply*)
  add_capi_test(large_transfer 2 Slow.Transfer*)
  set_tests_properties(capi_large_array capi_large_transfer PROPERTIES LABELS slow RUN_SERIAL ON)
endif()
