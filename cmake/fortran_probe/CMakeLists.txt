# A project that tries the Fortran tools, for cmake/FortranProbe.cmake. Each step that works adds to found.cmake, and one
# that does not may end the project with an error.
cmake_minimum_required(VERSION 3.20)
project(fortran_probe LANGUAGES Fortran)

function(report name value)
  file(APPEND ${PROJECT_BINARY_DIR}/found.cmake "set(found_${name} [[${value}]])\n")
endfunction()

report(compiler "${CMAKE_Fortran_COMPILER}")

set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
try_compile(compiles ${PROJECT_BINARY_DIR}/module SOURCES ${SOURCES} OUTPUT_VARIABLE output)
unset(CMAKE_TRY_COMPILE_TARGET_TYPE)
if(NOT compiles)
  message(FATAL_ERROR "${output}")
endif()
report(module TRUE)

find_package(MPI REQUIRED COMPONENTS Fortran)
report(mpi TRUE)
report(mpi_wrapper "${MPI_Fortran_COMPILER}")
report(mpi_libraries "${MPI_Fortran_LIBRARIES}")
