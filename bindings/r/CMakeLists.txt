# Completes the package's source with SWIG's output in bindings/r/cosma of the build tree, and has R install it into
# lib/R/library there.

# Asks R for the folder of an installed package, without loading it; empty if there is none.
function(cosma_find_r_package package result)
  execute_process(COMMAND ${COSMA_R_EXECUTABLE} --no-echo --no-restore -e "cat(system.file(package = '${package}'))"
                  OUTPUT_VARIABLE folder ERROR_QUIET)
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()

# True only if ldd shows that Rmpi loads an MPI library, and none of ours.
function(cosma_rmpi_is_foreign rmpi result)
  execute_process(COMMAND ldd ${rmpi}/libs/Rmpi.so OUTPUT_VARIABLE listing ERROR_QUIET)
  string(REGEX MATCHALL "/[^ ]*/libmpi[^ ]*" theirs "${listing}")
  set(${result} FALSE PARENT_SCOPE)
  foreach(their_library IN LISTS theirs)
    file(REAL_PATH ${their_library} their_library)
    foreach(our_library IN LISTS MPI_C_LIBRARIES)
      file(REAL_PATH ${our_library} our_library)
      if(their_library STREQUAL our_library)
        return()
      endif()
    endforeach()
  endforeach()
  if(theirs AND MPI_C_LIBRARIES)
    set(${result} TRUE PARENT_SCOPE)
  endif()
endfunction()

macro(cosma_leave_out_r_if reason)
  if(${ARGN})
    cosma_part_left_out("R" "${reason}")
    return()
  endif()
endmacro()

cosma_leave_out_r_if("COSMA_WITH_R is off" NOT COSMA_WITH_R)
cosma_leave_out_r_if("it needs a shared libcosma" NOT BUILD_SHARED_LIBS)
cosma_leave_out_r_if("R cannot load a library built with sanitizers" CMAKE_CXX_FLAGS MATCHES -fsanitize=)
find_program(COSMA_R_EXECUTABLE R DOC "The R that the package is built for")
cosma_leave_out_r_if("R was not found" NOT COSMA_R_EXECUTABLE)
find_program(COSMA_MAKE_EXECUTABLE NAMES make gmake DOC "The make that R compiles packages with")
cosma_leave_out_r_if("make was not found" NOT COSMA_MAKE_EXECUTABLE)
find_package(SWIG 4.1 QUIET)
cosma_leave_out_r_if("SWIG 4.1 or later was not found" NOT SWIG_FOUND)
cosma_find_r_package(Rmpi rmpi)
if(rmpi)
  cosma_rmpi_is_foreign(${rmpi} rmpi_is_foreign)
  cosma_leave_out_r_if("Rmpi uses another MPI" rmpi_is_foreign)
endif()
cosma_part_built("R")

set(package ${CMAKE_CURRENT_BINARY_DIR}/cosma)
set(r_library ${PROJECT_BINARY_DIR}/lib/R/library)
set(header_folder ${PROJECT_SOURCE_DIR}/capi/include)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     DESCRIPTION LICENSE NAMESPACE *.R *.Rd *.c *.h)
foreach(source IN LISTS sources)
  configure_file(${source} ${package}/${source} COPYONLY)
endforeach()
list(TRANSFORM sources PREPEND ${package}/)

# libcosma is in lib/ of the build tree, but may be installed elsewhere, such as lib64/.
file(RELATIVE_PATH to_library ${CMAKE_INSTALL_PREFIX}/lib/R/library/cosma/libs ${CMAKE_INSTALL_FULL_LIBDIR})
set(origin "$$ORIGIN")
set(r_compile_flags ${header_folder} ${MPI_C_INCLUDE_DIRS})
list(TRANSFORM r_compile_flags REPLACE ".+" "-I'\\0'")
set(r_link_flags "-L'${PROJECT_BINARY_DIR}/lib' -lcosma '-Wl,-rpath,${origin}/${to_library}'"
                 "'-Wl,-rpath,${origin}/../../../..'")
foreach(library IN LISTS MPI_C_LIBRARIES)
  cmake_path(GET library PARENT_PATH folder)
  list(APPEND r_link_flags "'${library}'")
  if(NOT folder IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
    list(APPEND r_link_flags "'-Wl,-rpath,${folder}'")
  endif()
endforeach()
list(JOIN r_compile_flags " " r_compile_flags)
list(JOIN r_link_flags " " r_link_flags)
configure_file(src/Makevars.in ${package}/src/Makevars @ONLY)

# Whether this R accepts what this SWIG writes shows only when the package is built.
cosma_optional_step("R" COSMA_WITH_R step)

add_custom_command(
  OUTPUT ${package}/src/swig.c ${package}/R/swig.R
  COMMAND ${step} ${SWIG_EXECUTABLE} -r -I${header_folder} -o ${package}/src/swig.c -outdir . ${cosma_interface}
  COMMAND ${step} ${CMAKE_COMMAND} -DINPUT=cosma.R -DOUTPUT=${package}/R/swig.R
          -P ${CMAKE_CURRENT_SOURCE_DIR}/drop_swig_runtime.cmake
  DEPENDS ${cosma_interface} typemaps.i drop_swig_runtime.cmake ${header_folder}/cosma.h
  COMMENT "Generating the low level of the R package" VERBATIM)

add_custom_command(
  OUTPUT ${r_library}/cosma/DESCRIPTION
  COMMAND ${CMAKE_COMMAND} -E make_directory ${r_library}
  COMMAND ${step} ${CMAKE_COMMAND} -E env --unset=MAKEFLAGS
          ${COSMA_R_EXECUTABLE} CMD INSTALL --preclean --clean --no-lock --library=${r_library} ${package}
  DEPENDS ${sources} ${package}/src/Makevars ${package}/src/swig.c ${package}/R/swig.R
  COMMENT "Building the R package" VERBATIM)
add_custom_target(cosma_r ALL DEPENDS ${r_library}/cosma/DESCRIPTION)
add_dependencies(cosma_r cosma)

install(DIRECTORY ${r_library}/cosma DESTINATION lib/R/library USE_SOURCE_PERMISSIONS OPTIONAL)

if(NOT BUILD_TESTING)
  return()
endif()

function(cosma_add_r_test name ranks script)
  cosma_add_mpi_test(NAME ${name} RANKS ${ranks} COMMAND ${COSMA_R_EXECUTABLE} --no-echo --no-restore --file=${script})
  set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT "R_LIBS=${r_library}:$ENV{R_LIBS}")
  set_tests_properties(${name} PROPERTIES LABELS "r;no-sanitizer" WORKING_DIRECTORY ${package}/tests)
endfunction()

cosma_add_coverage_test(r ${package}/R/swig.R)

cosma_extract_code(${PROJECT_SOURCE_DIR}/docs/r.md r ${CMAKE_CURRENT_BINARY_DIR}/docs.R)
cosma_add_r_test(r_docs 2 ${CMAKE_CURRENT_BINARY_DIR}/docs.R)

# CTest can check a failing exit status or a message, but not both.
set(job ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 ${MPIEXEC_PREFLAGS} ${COSMA_R_EXECUTABLE} --no-echo --no-restore
        --file=${CMAKE_CURRENT_SOURCE_DIR}/tests/jobs/one_rank_fails.R)
add_test(NAME r_failure_ends_job COMMAND ${PROJECT_SOURCE_DIR}/tests/scalapack/expect failure "rank 1 gives up" ${job})
set_tests_properties(r_failure_ends_job PROPERTIES LABELS "r;no-sanitizer" PROCESSORS 2
                     ENVIRONMENT "${COSMA_MPI_TEST_ENVIRONMENT};R_LIBS=${r_library}:$ENV{R_LIBS}")
if(COSMA_TEST_MAX_RANKS LESS 2)
  set_tests_properties(r_failure_ends_job PROPERTIES DISABLED ON)
endif()

cosma_find_r_package(testthat testthat)
if(testthat)
  cosma_add_r_test(r_package 3 testthat.R)
else()
  cosma_add_skipped_test(r_package "the R package testthat was not found")
endif()
