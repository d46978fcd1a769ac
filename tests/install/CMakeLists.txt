# What users meet before their first multiply: the header, the exported symbols, configuring, and a moved install.

set(header ${PROJECT_SOURCE_DIR}/capi/include/cosma.h)
list(TRANSFORM MPI_C_INCLUDE_DIRS PREPEND -isystem OUTPUT_VARIABLE mpi_includes)
set(strict -fsyntax-only -pedantic-errors -Wall -Wextra -Werror ${mpi_includes})
add_test(NAME header_is_c99 COMMAND ${CMAKE_C_COMPILER} -x c -std=c99 -Wstrict-prototypes ${strict} ${header})
add_test(NAME header_is_cxx11 COMMAND ${CMAKE_CXX_COMPILER} -x c++ -std=c++11 ${strict} ${header})

if(BUILD_SHARED_LIBS)
  add_test(NAME exports_match_header COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-exports $<TARGET_FILE:cosma> ${header})
endif()

add_library(wide_blas STATIC wide_blas.c)
set_target_properties(wide_blas PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
add_test(NAME wide_blas_is_recognized
         COMMAND ${CMAKE_COMMAND} -S ${PROJECT_SOURCE_DIR} -B wide-blas -DMPI_C_COMPILER=${MPI_C_COMPILER}
                 -DBLAS_LIBRARIES=$<TARGET_FILE:wide_blas> -DBUILD_TESTING=OFF -DCOSMA_WITH_FORTRAN=OFF
                 -DCOSMA_WITH_R=OFF)
set_tests_properties(wide_blas_is_recognized PROPERTIES LABELS no-sanitizer
                     PASS_REGULAR_EXPRESSION "BLAS integers: 64 bits" FAIL_REGULAR_EXPRESSION "CMake Error")

# Without its tools, only the part that is demanded is an error.
add_test(NAME demanded_part_needs_its_tools
         COMMAND ${CMAKE_COMMAND} -S ${PROJECT_SOURCE_DIR} -B demanded-part -DMPI_C_COMPILER=${MPI_C_COMPILER}
                 "-DBLAS_LIBRARIES=${BLAS_LIBRARIES}" -DBUILD_TESTING=OFF -DCOSMA_WITH_FORTRAN=OFF
                 -DCOSMA_WITH_CLI=ON -DCMAKE_DISABLE_FIND_PACKAGE_CLI11=ON -DCMAKE_DISABLE_FIND_PACKAGE_SWIG=ON)
set_tests_properties(demanded_part_needs_its_tools PROPERTIES LABELS no-sanitizer
                     PASS_REGULAR_EXPRESSION "CMake Error[^\n]*\n +COSMA_WITH_CLI is ON, but it needs CLI11"
                     FAIL_REGULAR_EXPRESSION "COSMA_WITH_(OPENMP|FORTRAN|R) is ON")

set(prefix ${CMAKE_CURRENT_BINARY_DIR}/moved)
add_test(NAME install_and_move COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install-and-move ${PROJECT_BINARY_DIR} ${prefix})
set_tests_properties(install_and_move PROPERTIES FIXTURES_SETUP moved_install LABELS "install;no-sanitizer"
                                                 ENVIRONMENT CMAKE=${CMAKE_COMMAND})

find_program(PKG_CONFIG_EXECUTABLE pkg-config)
set(environment ${COSMA_MPI_TEST_ENVIRONMENT} MPICC=${MPI_C_COMPILER} MPIFORT=${COSMA_MPIFORT}
                MPIEXEC=${MPIEXEC_EXECUTABLE} SCALAPACK=${COSMA_TEST_SCALAPACK} CXX=${CMAKE_CXX_COMPILER})

# The test is listed as not run unless the target exists and the further arguments are all true.
function(add_client_test client route target)
  set(name install_${client}_${route})
  add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/try-client ${prefix} ${client} ${route})
  set_tests_properties(${name} PROPERTIES FIXTURES_REQUIRED moved_install LABELS "install;no-sanitizer"
                                          ENVIRONMENT "${environment}" TIMEOUT 240)
  set(missing "")
  if(NOT TARGET ${target})
    list(APPEND missing ${target})
  endif()
  foreach(needed IN ITEMS MPIEXEC_EXECUTABLE ${ARGN})
    if(NOT ${needed})
      list(APPEND missing ${needed})
    endif()
  endforeach()
  if(missing)
    set_tests_properties(${name} PROPERTIES DISABLED ON)
    list(JOIN missing ", " missing)
    cosma_part_left_out("Test ${name}" "it needs ${missing}")
  endif()
endfunction()

add_client_test(command moved cosma_cli)
add_client_test(c pkg-config cosma PKG_CONFIG_EXECUTABLE)
add_client_test(c cmake cosma)
add_client_test(cxx pkg-config cosma PKG_CONFIG_EXECUTABLE)
add_client_test(cxx cmake cosma)
add_client_test(fortran pkg-config cosma_fortran PKG_CONFIG_EXECUTABLE COSMA_MPIFORT COSMA_HAS_LAPACK)
add_client_test(fortran cmake cosma_fortran COSMA_MPIFORT COSMA_HAS_LAPACK)
add_client_test(solver pkg-config cosma_pxgemm PKG_CONFIG_EXECUTABLE COSMA_TEST_SCALAPACK)
add_client_test(solver cmake cosma_pxgemm COSMA_TEST_SCALAPACK)
add_client_test(pblas-solver pkg-config cosma_pblas PKG_CONFIG_EXECUTABLE COSMA_TEST_SCALAPACK)
add_client_test(pblas-solver cmake cosma_pblas COSMA_TEST_SCALAPACK)
add_client_test(prefixed pkg-config cosma_prefixed_pxgemm PKG_CONFIG_EXECUTABLE COSMA_TEST_SCALAPACK)
add_client_test(prefixed cmake cosma_prefixed_pxgemm COSMA_TEST_SCALAPACK)
add_client_test(archived-solver pkg-config cosma_pxgemm PKG_CONFIG_EXECUTABLE)
add_client_test(archived-ilp64 pkg-config cosma_pxgemm_ilp64 PKG_CONFIG_EXECUTABLE)
add_client_test(archived-ilp64 cmake cosma_pxgemm_ilp64)
add_client_test(archived-prefixed pkg-config cosma_prefixed_pxgemm PKG_CONFIG_EXECUTABLE)
