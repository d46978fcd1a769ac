find_package(Python3 3.9 QUIET COMPONENTS Interpreter)
if(NOT Python3_FOUND)
  cosma_part_left_out("Tests of the cosma command" "Python 3.9 was not found")
  return()
endif()
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_library(faulty_blas MODULE faulty_blas.c)
target_link_libraries(faulty_blas PRIVATE ${CMAKE_DL_LIBS})

add_library(bare_host MODULE bare_host.c)
target_link_libraries(bare_host PRIVATE ${CMAKE_DL_LIBS})

add_library(failing_rank MODULE failing_rank.c)
target_include_directories(failing_rank PRIVATE ${PROJECT_SOURCE_DIR}/capi/include)
target_link_libraries(failing_rank PRIVATE cosma_mpi ${CMAKE_DL_LIBS})

add_library(faulty_routines MODULE faulty_routines.c)
target_include_directories(faulty_routines PRIVATE ${PROJECT_SOURCE_DIR}/capi/include)
target_link_libraries(faulty_routines PRIVATE cosma_mpi ${CMAKE_DL_LIBS})

add_library(made_up_cluster MODULE made_up_cluster.c)
target_link_libraries(made_up_cluster PRIVATE cosma_mpi)

add_library(foreign_mpi SHARED foreign_mpi.c)
add_library(foreign_scalapack MODULE foreign_scalapack.c)
target_link_libraries(foreign_scalapack PRIVATE foreign_mpi)

string(JOIN " " launcher ${MPIEXEC_EXECUTABLE} ${MPIEXEC_PREFLAGS} ${MPIEXEC_NUMPROC_FLAG})
set(environment ${COSMA_MPI_TEST_ENVIRONMENT} PYTHONDONTWRITEBYTECODE=1 "TEST_LAUNCHER=${launcher}"
                TEST_MAX_RANKS=${COSMA_TEST_MAX_RANKS} TEST_COMMAND=$<TARGET_FILE:cosma_cli>
                TEST_FAULTY_BLAS=$<TARGET_FILE:faulty_blas> TEST_FOREIGN_SCALAPACK=$<TARGET_FILE:foreign_scalapack>
                TEST_BARE_HOST=$<TARGET_FILE:bare_host> TEST_FAILING_RANK=$<TARGET_FILE:failing_rank>
                TEST_FAULTY_ROUTINES=$<TARGET_FILE:faulty_routines>
                TEST_MADE_UP_CLUSTER=$<TARGET_FILE:made_up_cluster> TEST_SHARED=$<BOOL:${BUILD_SHARED_LIBS}>)
foreach(suite flags plan run bench routines calibrate faults)
  add_test(NAME command_${suite} COMMAND Python3::Interpreter -m unittest -v test_${suite}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(command_${suite} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 240)
endforeach()
set_tests_properties(command_calibrate command_faults PROPERTIES LABELS no-sanitizer)
