find_package(Python3 3.9 QUIET COMPONENTS Interpreter)
if(NOT Python3_FOUND OR NOT MPI_C_COMPILER MATCHES "/mpi[^/]+$")
  cosma_part_left_out("Tests of configuring" "they need Python 3.9 and an MPI compiler wrapper")
  return()
endif()
set(environment PYTHONDONTWRITEBYTECODE=1 CC=${CMAKE_C_COMPILER} CXX=${CMAKE_CXX_COMPILER}
                CMAKE_GENERATOR=${CMAKE_GENERATOR} TEST_CMAKE=${CMAKE_COMMAND} TEST_MPICC=${MPI_C_COMPILER}
                TEST_C_COMPILER_ID=${CMAKE_C_COMPILER_ID}
                TEST_FORTRAN=$<$<TARGET_EXISTS:cosma_fortran>:${CMAKE_Fortran_COMPILER}>)
foreach(suite mpi fortran mkl optional_step)
  add_test(NAME configure_${suite} COMMAND Python3::Interpreter -m unittest -v test_${suite}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(configure_${suite} PROPERTIES ENVIRONMENT "${environment}" LABELS no-sanitizer TIMEOUT 240)
endforeach()
