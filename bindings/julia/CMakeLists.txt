# The package is only source. Its file library_path leads from it to libcosma, so that the installed tree can be moved.

set(destination ${CMAKE_INSTALL_DATAROOTDIR}/julia)
install(DIRECTORY COSMA DESTINATION ${destination})

if(NOT BUILD_SHARED_LIBS)
  cosma_part_left_out("Julia" "the package is installed, but needs a shared libcosma")
  return()
endif()
cosma_part_built("Julia")

file(RELATIVE_PATH to_library ${CMAKE_INSTALL_FULL_DATAROOTDIR}/julia/COSMA ${CMAKE_INSTALL_FULL_LIBDIR})
file(GENERATE OUTPUT library_path CONTENT "${to_library}/$<TARGET_SONAME_FILE_NAME:cosma>\n")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/library_path DESTINATION ${destination}/COSMA)

# The same package in the build tree.
set(load_path ${PROJECT_BINARY_DIR}/share/julia)
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} COSMA/Project.toml COSMA/src/*.jl)
foreach(source IN LISTS sources)
  configure_file(${source} ${load_path}/${source} COPYONLY)
endforeach()
file(GENERATE OUTPUT ${load_path}/COSMA/library_path CONTENT "$<TARGET_SONAME_FILE:cosma>\n")

if(NOT BUILD_TESTING)
  return()
endif()

cosma_add_coverage_test(julia ${CMAKE_CURRENT_SOURCE_DIR}/COSMA/src/LibCOSMA.jl)

set(COSMA_JULIA_MPI_PROJECT "" CACHE PATH "A Julia project with an MPI.jl that is set to use COSMA's MPI")
find_program(COSMA_JULIA_EXECUTABLE julia DOC "The Julia that runs the package's tests")
if(NOT COSMA_JULIA_EXECUTABLE)
  cosma_add_skipped_test(julia_package "no julia was found; set COSMA_JULIA_EXECUTABLE")
  return()
endif()

set(tests ${CMAKE_CURRENT_SOURCE_DIR}/COSMA/test)

set(julia ${COSMA_JULIA_EXECUTABLE} --startup-file=no -O0 --compile=min)

# The tests take MPI.jl from COSMA_JULIA_MPI_PROJECT if that is set, and else a stand-in for it.
set(mpi_jl ${tests}/stand_in)
if(COSMA_JULIA_MPI_PROJECT)
  set(mpi_jl ${COSMA_JULIA_MPI_PROJECT})
endif()
# The last colon keeps the depots that hold the compiled standard library, and the user's packages.
set(environment JULIA_LOAD_PATH=${load_path}:${mpi_jl}:@stdlib
                JULIA_DEPOT_PATH=${CMAKE_CURRENT_BINARY_DIR}/depot:$ENV{HOME}/.julia:)

function(cosma_add_julia_test name ranks script)
  cosma_add_mpi_test(NAME ${name} RANKS ${ranks} COMMAND ${julia} ${script} ${ARGN} ENVIRONMENT ${environment})
  set_tests_properties(${name} PROPERTIES LABELS "julia;no-sanitizer")
endfunction()

cosma_extract_code(${PROJECT_SOURCE_DIR}/docs/julia.md julia ${CMAKE_CURRENT_BINARY_DIR}/docs.jl)
cosma_add_julia_test(julia_package 3 ${tests}/runtests.jl layouts multiply handle errors)
cosma_add_julia_test(julia_generics 3 ${tests}/runtests.jl generics)
cosma_add_julia_test(julia_structured 3 ${tests}/runtests.jl structured)
set_tests_properties(julia_generics julia_structured PROPERTIES TIMEOUT 600)  # each rank compiles every expression
cosma_add_julia_test(julia_with_mpi_jl 2 ${tests}/with_mpi_jl.jl)
cosma_add_julia_test(julia_before_mpi_jl 2 ${tests}/before_mpi_jl.jl)
set_tests_properties(julia_before_mpi_jl PROPERTIES PASS_REGULAR_EXPRESSION "MPI.jl ends MPI"
                                                    FAIL_REGULAR_EXPRESSION "ERROR|exit code")
cosma_add_julia_test(julia_docs 2 ${CMAKE_CURRENT_BINARY_DIR}/docs.jl)

# CTest can check a failing exit status or a message, but not both.
set(job ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 ${MPIEXEC_PREFLAGS} ${julia} ${tests}/one_rank_fails.jl)
add_test(NAME julia_failure_ends_job
         COMMAND ${PROJECT_SOURCE_DIR}/tests/scalapack/expect failure "rank 1 gives up" ${job})
set_tests_properties(julia_failure_ends_job PROPERTIES ENVIRONMENT "${COSMA_MPI_TEST_ENVIRONMENT};${environment}"
                                                       LABELS "julia;no-sanitizer" PROCESSORS 2)
if(COSMA_TEST_MAX_RANKS LESS 2)
  set_tests_properties(julia_failure_ends_job PROPERTIES DISABLED ON)
endif()
