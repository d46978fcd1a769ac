include(${PROJECT_SOURCE_DIR}/bindings/TestHelpers.cmake)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_test(NAME fortran_covers_header
         COMMAND ${CMAKE_COMMAND} -DHEADER=${PROJECT_SOURCE_DIR}/capi/include/cosma.h -DSOURCE=${single_source}
                 -P ${CMAKE_CURRENT_SOURCE_DIR}/covers_header.cmake)

if(BUILD_SHARED_LIBS AND CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
  add_test(NAME fortran_keeps_symbols
           COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DLIBRARY=$<TARGET_FILE:cosma_fortran>
                   -DBASELINE=${PROJECT_SOURCE_DIR}/fortran/symbols.txt
                   -P ${CMAKE_CURRENT_SOURCE_DIR}/keeps_symbols.cmake)
else()
  cosma_add_skipped_test(fortran_keeps_symbols "the list is for a shared library from gfortran")
endif()

# The main test reaches MPI through C, so that it also builds with compilers for which MPI has no Fortran modules.
add_library(fortran_test_world STATIC world.c)
target_link_libraries(fortran_test_world PRIVATE cosma_mpi)
cosma_fortran_sources(test_sources harness.f90 test_objects.f90 test_layouts.f90 test_operations.f90 each_type.f90
                      test_routines.f90 main.f90)
add_executable(fortran_tests ${test_sources})
target_link_libraries(fortran_tests PRIVATE cosma::fortran fortran_test_world)
target_compile_options(fortran_tests PRIVATE $<$<Fortran_COMPILER_ID:GNU>:-O0 -fcheck=bounds>)
foreach(ranks 1 2 4)
  cosma_add_mpi_test(NAME fortran_on_${ranks} RANKS ${ranks} COMMAND $<TARGET_FILE:fortran_tests>)
endforeach()

# The same program with 8-byte integers, on the same compiled module.
if(CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
  add_executable(fortran_wide_tests ${test_sources})
  target_link_libraries(fortran_wide_tests PRIVATE cosma::fortran fortran_test_world)
  target_compile_options(fortran_wide_tests PRIVATE -O0 -fcheck=bounds -fdefault-integer-8)
  set_target_properties(fortran_wide_tests PROPERTIES Fortran_MODULE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/wide)
  cosma_add_mpi_test(NAME fortran_wide_program RANKS 3 COMMAND $<TARGET_FILE:fortran_wide_tests>)
endif()

add_test(NAME fortran_stops_without_stat
         COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:fortran_tests> -P ${CMAKE_CURRENT_SOURCE_DIR}/stops.cmake)

# Builds the installed source file and the main test with a plain command line, as a user of another compiler would.
function(add_single_source_test name compiler)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${name})
  file(MAKE_DIRECTORY ${folder})
  add_test(NAME ${name}_builds WORKING_DIRECTORY ${folder}
           COMMAND ${compiler} ${ARGN} ${single_source} ${test_sources} $<TARGET_FILE:fortran_test_world>
                   $<TARGET_FILE:cosma> -Wl,-rpath,$<TARGET_FILE_DIR:cosma> ${MPI_C_LIBRARIES} -o tests)
  cosma_add_mpi_test(NAME ${name} RANKS 3 COMMAND ${folder}/tests)
  set_tests_properties(${name}_builds PROPERTIES FIXTURES_SETUP ${name} LABELS no-sanitizer)
  set_tests_properties(${name} PROPERTIES FIXTURES_REQUIRED ${name} LABELS no-sanitizer)
endfunction()

find_program(COSMA_TEST_FLANG NAMES flang-19 flang-new-19 flang-new flang DOC "A second Fortran compiler for the tests")
if(NOT BUILD_SHARED_LIBS)
  cosma_part_left_out("Fortran tests with other compilers" "they need shared libraries")
elseif(NOT COSMA_TEST_FLANG)
  cosma_part_left_out("Fortran test with Flang" "flang was not found")
else()
  add_single_source_test(fortran_flang ${COSMA_TEST_FLANG})
endif()
if(BUILD_SHARED_LIBS AND CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
  add_single_source_test(fortran_integer_8 ${CMAKE_Fortran_COMPILER} -std=f2008 -fdefault-integer-8 -fcheck=bounds)
endif()

# The examples and the manual use MPI's own modules.
if(NOT (MPI_Fortran_HAVE_F90_MODULE AND MPI_Fortran_HAVE_F08_MODULE))
  cosma_part_left_out("Fortran examples" "they need the modules mpi and mpi_f08")
  return()
endif()

cosma_extract_code(${PROJECT_SOURCE_DIR}/docs/fortran.md fortran ${CMAKE_CURRENT_BINARY_DIR}/manual.f90)

set(examples ${PROJECT_SOURCE_DIR}/examples/fortran)
foreach(source ${examples}/multiply.f90 ${examples}/rpa.f90 ${CMAKE_CURRENT_BINARY_DIR}/manual.f90)
  cmake_path(GET source STEM name)
  add_executable(fortran_${name} ${source})
  target_link_libraries(fortran_${name} PRIVATE cosma::fortran)
  cosma_add_mpi_test(NAME fortran_${name} RANKS 3 COMMAND $<TARGET_FILE:fortran_${name}>)
endforeach()
if(NOT COSMA_HAS_LAPACK)
  set_tests_properties(fortran_rpa PROPERTIES DISABLED ON)
  cosma_part_left_out("Test fortran_rpa" "it needs LAPACK")
endif()
