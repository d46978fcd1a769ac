# The drop-ins against the ScaLAPACK that belongs to this MPI.

set(strict -fsyntax-only -pedantic-errors -Wall -Wextra -Werror)
add_test(NAME drop_in_header_is_c99 COMMAND ${CMAKE_C_COMPILER} -x c -std=c99 ${strict}
                                            ${PROJECT_SOURCE_DIR}/capi/scalapack/include/cosma_prefixed_pxgemm.h)

set(expect ${CMAKE_CURRENT_SOURCE_DIR}/expect)
add_test(NAME drop_in_kill_is_no_failure COMMAND ${expect} failure "" sh -c "exit 137")
set_tests_properties(drop_in_kill_is_no_failure PROPERTIES PASS_REGULAR_EXPRESSION "expected failure, got a hang")

set(preload LD_PRELOAD=$<TARGET_FILE:cosma_pxgemm>)
if(BUILD_SHARED_LIBS)
  set(check_exports ${CMAKE_CURRENT_SOURCE_DIR}/check-exports)
  add_test(NAME drop_in_exports COMMAND ${check_exports} $<TARGET_FILE:cosma_pxgemm> "" cosma_)
  add_test(NAME drop_in_ilp64_exports COMMAND ${check_exports} $<TARGET_FILE:cosma_pxgemm_ilp64> "" cosma_)
  add_test(NAME drop_in_prefixed_exports COMMAND ${check_exports} $<TARGET_FILE:cosma_prefixed_pxgemm> cosma_)
  foreach(name pblas pblas_ilp64)
    add_test(NAME drop_in_${name}_exports COMMAND ${check_exports} --pblas $<TARGET_FILE:cosma_${name}> "" cosma_)
    set_tests_properties(drop_in_${name}_exports PROPERTIES LABELS no-sanitizer)
  endforeach()
  add_test(NAME drop_in_loading_changes_nothing
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-loading $<TARGET_FILE:cosma_pxgemm>)
  set_tests_properties(drop_in_exports drop_in_ilp64_exports drop_in_prefixed_exports drop_in_loading_changes_nothing
                       PROPERTIES LABELS no-sanitizer)
endif()

# Runs a program on two ranks. The further arguments are those of env: settings, then the command.
function(add_scene name ending pattern)
  add_test(NAME drop_in_${name} COMMAND ${expect} ${ending} ${pattern} ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2
                                        ${MPIEXEC_PREFLAGS} env ${ARGN})
  set_tests_properties(drop_in_${name} PROPERTIES ENVIRONMENT "${COSMA_MPI_TEST_ENVIRONMENT}" PROCESSORS 2)
  if(preload IN_LIST ARGN)
    set_tests_properties(drop_in_${name} PROPERTIES LABELS no-sanitizer)
  endif()
endfunction()

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
set(multiplied "cosma: pdgemm op=NT m=1 n=1 k=2 plan=[0-9]")
set(forwarded "cosma: pdgemm op=NT m=1 n=1 k=2 plan=scalapack")

function(add_mock_client name main library)
  add_executable(${name} ${main} mock_blacs.c mock_blacs_queries.c)
  target_link_libraries(${name} PRIVATE ${library})
  target_compile_definitions(${name} PRIVATE ${ARGN})
  set_target_properties(${name} PROPERTIES LINKER_LANGUAGE CXX)  # for the sanitizers' C++ runtime
endfunction()

add_mock_client(mock_client client.c cosma_pxgemm)
set(client $<TARGET_FILE:mock_client>)
add_scene(without_pb_cabort failure "on rank 1: DESCA.LLD_. = 0" ${client} bad-ld)
add_scene(without_scalapack success ${multiplied} COSMA_LOG=1 COSMA_DIM_THRESHOLD=9 ${client})
add_scene(summary success "cosma: pdgemm +1 " COSMA_LOG=Summary ${client})
add_scene(reversed_communicator success ${multiplied} COSMA_LOG=1 MOCK_BLACS=reversed ${client})
add_scene(larger_communicator failure "this BLACS is not supported" MOCK_BLACS=larger ${client})

add_mock_client(wide_client client.c cosma_pxgemm_ilp64 TEST_ILP64)
add_mock_client(too_wide_client client.c cosma_pxgemm TEST_ILP64)
add_mock_client(too_narrow_client client.c cosma_pxgemm_ilp64)
add_scene(ilp64 success ${multiplied} COSMA_LOG=1 $<TARGET_FILE:wide_client>)
add_scene(ilp64_bad_argument failure "on rank 1: DESCA.LLD_. = 0" $<TARGET_FILE:wide_client> bad-ld)
add_scene(ilp64_needed failure "64-bit integers.*use libcosma_pxgemm_ilp64" $<TARGET_FILE:too_wide_client>)
add_scene(ilp64_not_needed failure "32-bit integers.*use libcosma_pxgemm," $<TARGET_FILE:too_narrow_client>)

add_mock_client(wide_pblas_client pblas_client.c cosma_pblas_ilp64 TEST_ILP64)
add_scene(ilp64_pblas success "cosma: pdgemr2d m=2 n=2 rounds" COSMA_LOG=1 $<TARGET_FILE:wide_pblas_client>)

add_mock_client(chatty_client chatty.c cosma_pxgemm)
add_test(NAME drop_in_log_lines_are_whole
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-lines 6000 ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2
                 ${MPIEXEC_PREFLAGS} $<TARGET_FILE:chatty_client>)
set_tests_properties(drop_in_log_lines_are_whole PROPERTIES ENVIRONMENT "${COSMA_MPI_TEST_ENVIRONMENT}" PROCESSORS 2)

if(BUILD_SHARED_LIBS)
  set(lone_front ${CMAKE_CURRENT_BINARY_DIR}/lone_front.so)
  add_custom_command(TARGET mock_client POST_BUILD
                     COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:cosma_pxgemm> ${lone_front})
  add_scene(without_back_end failure "back_end.so.* must lie beside the drop-in" LD_PRELOAD=${lone_front} ${client})
  set_tests_properties(drop_in_without_back_end PROPERTIES LABELS no-sanitizer)
endif()

function(add_comparison name ranks seed filter)
  cosma_add_mpi_test(NAME drop_in_${name} RANKS ${ranks} ENVIRONMENT ${ARGN}
                     COMMAND $<TARGET_FILE:${comparer}> --gtest_random_seed=${seed} --gtest_filter=${filter})
endfunction()

# .ci/mkl names one. It comes first, so that p?gemm_ is its own, and only cosma_p?gemm is COSMA's.
if(COSMA_TEST_SCALAPACK_ILP64 AND BUILD_SHARED_LIBS)
  set(comparer drop_in_ilp64_test)
  add_executable(${comparer} calls.cpp drop_in_test.cpp spies.cpp)
  target_compile_definitions(${comparer} PRIVATE TEST_ILP64)
  target_link_libraries(${comparer} PRIVATE ${COSMA_TEST_SCALAPACK_ILP64} $<TARGET_FILE:cosma_pxgemm_ilp64> cosma_mpi
                                            GTest::gtest)
  set_target_properties(${comparer} PROPERTIES BUILD_RPATH $<TARGET_FILE_DIR:cosma_pxgemm_ilp64>)
  add_dependencies(${comparer} cosma_pxgemm_ilp64)
  foreach(ranks 1 4 6)
    add_comparison(ilp64_on_${ranks} ${ranks} ${ranks} -Endurance.*:Crowd.*)
  endforeach()
endif()

if(NOT COSMA_TEST_SCALAPACK)
  cosma_part_left_out("Tests against ScaLAPACK" "no ScaLAPACK was found")
  return()
endif()

add_executable(relinked_client client.c)
target_link_libraries(relinked_client PRIVATE cosma_pxgemm ${COSMA_TEST_SCALAPACK})
set_target_properties(relinked_client PROPERTIES LINKER_LANGUAGE CXX)
set(client $<TARGET_FILE:relinked_client>)
add_scene(relinked success ${multiplied} COSMA_LOG=1 ${client})
add_scene(bad_argument_on_one_rank failure "on rank 1: DESCA.LLD_. = 0 .*INFO = -1011" ${client} bad-ld)
add_scene(wide_integers failure "built with 64-bit integers" ${client} 64-bit)
add_scene(null_matrix failure "on rank 1: B is a null pointer" ${client} null)
add_scene(after_finalize failure "called after MPI_Finalize" ${client} finalized)
add_scene(bad_setting failure "COSMA_CPU_MAX_MEMORY=.lots. is not understood" COSMA_CPU_MAX_MEMORY=lots ${client})

if(BUILD_SHARED_LIBS)
  add_executable(plain_client client.c)
  add_library(client_module MODULE client.c)
  target_compile_definitions(client_module PRIVATE CLIENT_IS_MODULE)
  foreach(target plain_client client_module)
    target_link_libraries(${target} PRIVATE ${COSMA_TEST_SCALAPACK} cosma_mpi)
  endforeach()
  add_executable(interpreter interpreter.c)
  target_link_libraries(interpreter PRIVATE ${CMAKE_DL_LIBS})
  set(module $<TARGET_FILE:interpreter> $<TARGET_FILE:client_module>)
  add_scene(preloaded success ${multiplied} COSMA_LOG=1 ${preload} $<TARGET_FILE:plain_client>)
  add_scene(preloaded_module success ${multiplied} COSMA_LOG=1 ${preload} ${module})

  add_library(other_cosma SHARED other_cosma.c)
  add_executable(other_cosmas_client client.c)
  target_compile_definitions(other_cosmas_client PRIVATE pdgemm_=cosma_pdgemm)
  target_link_libraries(other_cosmas_client PRIVATE other_cosma ${COSMA_TEST_SCALAPACK} cosma_mpi)
  set(other $<TARGET_FILE:other_cosmas_client>)
  add_scene(over_other_cosma success ${multiplied} COSMA_LOG=1 ${preload} ${other})
  add_scene(threshold_over_other_cosma success ${forwarded} COSMA_LOG=1 COSMA_DIM_THRESHOLD=2 ${preload} ${other})

  add_scene(threshold success ${forwarded} COSMA_LOG=1 COSMA_DIM_THRESHOLD=2 ${client})
  add_scene(threshold_in_module success ${forwarded} COSMA_LOG=1 COSMA_DIM_THRESHOLD=2 ${preload} ${module})
endif()

add_executable(drop_in_test calls.cpp drop_in_test.cpp spies.cpp)
target_link_libraries(drop_in_test PRIVATE cosma_prefixed_pxgemm ${COSMA_TEST_SCALAPACK} GTest::gtest)

set(comparer drop_in_test)
foreach(ranks 1 2 4 6)
  add_comparison(on_${ranks} ${ranks} ${ranks} -Endurance.*:Crowd.*)
endforeach()
add_comparison(one_sided 3 11 Results.*:Gram.*:State.Ends* COSMA_TRANSPORT=one-sided)
add_comparison(little_memory 3 12 Results.* COSMA_CPU_MAX_MEMORY=2)
add_comparison(no_overlap 3 13 Results.*:Gram.* COSMA_OVERLAP_COMM_AND_COMP=OFF)
add_comparison(endurance 2 1 Endurance.*)
add_comparison(endurance_one_sided 2 1 Endurance.Grids* COSMA_TRANSPORT=one-sided)
add_comparison(crowd 3 14 Crowd.*)
add_comparison(crowd_one_sided 3 15 Crowd.* COSMA_TRANSPORT=one-sided)
# These make hundreds of communicators, which takes MPICH minutes on two cores.
set_tests_properties(drop_in_endurance drop_in_endurance_one_sided drop_in_crowd drop_in_crowd_one_sided
                     PROPERTIES LABELS no-sanitizer)

add_executable(drop_in_threads_test calls.cpp threads_test.cpp)
target_link_libraries(drop_in_threads_test PRIVATE cosma_prefixed_pxgemm ${COSMA_TEST_SCALAPACK} Threads::Threads)
cosma_add_mpi_test(NAME drop_in_threads RANKS 2 COMMAND $<TARGET_FILE:drop_in_threads_test>
                   ENVIRONMENT OMPI_MCA_mpi_yield_when_idle=1)
set_tests_properties(drop_in_threads PROPERTIES SKIP_REGULAR_EXPRESSION SKIPPED)

add_executable(pblas_test pblas_test.cpp ../engine/oracle.cpp)
if(BUILD_SHARED_LIBS AND COSMA_HAS_LAPACK)
  target_sources(pblas_test PRIVATE cholesky_test.cpp)
else()
  cosma_part_left_out("Tests of Cholesky against ScaLAPACK" "they need LAPACK and shared libraries")
endif()
target_link_libraries(pblas_test PRIVATE cosma_pblas ${COSMA_TEST_SCALAPACK} cosma_test_support GTest::gtest)
set(comparer pblas_test)
foreach(ranks 1 4 6)
  add_comparison(pblas_on_${ranks} ${ranks} 1 *)
endforeach()
add_comparison(pblas_in_little_memory 3 1 * COSMA_CPU_MAX_MEMORY=256K COSMA_NODE=2)
set(pblas COSMA_LOG=1 $<TARGET_FILE:pblas_test>)
add_scene(pblas_logs success "cosma: pztrsm m=[0-9]* n=[0-9]* rounds=" ${pblas} --gtest_filter=*Trmm*)
add_scene(pblas_summary success "cosma: pztrsm +2 +[0-9.]+ +[1-9][0-9]* +0" COSMA_LOG=summary $<TARGET_FILE:pblas_test>
          --gtest_filter=*Stable*)
add_scene(pblas_bad_setting failure "SCALAPACK=.trsv. is not understood" COSMA_LEAVE_TO_SCALAPACK=trsv ${pblas})
if(BUILD_SHARED_LIBS)
  # ScaLAPACK's own results also vouch for what these tests expect.
  add_scene(pblas_leaves_routines success "pztrmr2d m=.* plan=scalapack" COSMA_LEAVE_TO_SCALAPACK=gemr2d,TRMR2D,trsm
            ${pblas} --gtest_filter=*Copies*:*Stable*)
endif()

add_executable(large_copy large_copy.c)
target_link_libraries(large_copy PRIVATE cosma_pblas ${COSMA_TEST_SCALAPACK} cosma_mpi)
set_target_properties(large_copy PROPERTIES LINKER_LANGUAGE CXX)
if(COSMA_SLOW_TESTS)
  cosma_add_mpi_test(NAME drop_in_large_copy RANKS 2 COMMAND $<TARGET_FILE:large_copy>)
  set_tests_properties(drop_in_large_copy PROPERTIES LABELS slow RUN_SERIAL ON)
endif()
