# Tries the Fortran compiler and MPI's Fortran wrapper in a project of their own. In this one, enable_language and FindMPI
# would make a broken one a fatal error.

# Runs the probe on the module's `sources`, unless it has passed with the same tools. It leaves found.cmake and log in
# `folder`.
function(cosma_run_fortran_probe folder sources)
  include(${folder}/found.cmake OPTIONAL)
  if(found_mpi AND CMAKE_Fortran_COMPILER STREQUAL found_compiler AND MPI_Fortran_COMPILER STREQUAL found_mpi_wrapper)
    return()
  endif()

  set(SOURCES ${sources})
  if(COSMA_MPI_BIN)
    # FindMPI looks for wrappers beside the launcher first. It does not run it.
    set(MPIEXEC_EXECUTABLE ${COSMA_MPI_BIN}/mpiexec)
  endif()
  set(listed_by_user "")
  if(MPI_Fortran_LIB_NAMES)
    get_cmake_property(listed_by_user CACHE_VARIABLES)
    list(FILTER listed_by_user INCLUDE REGEX "^MPI_(Fortran_(LIB_NAMES|.+_DIRS?)|.+_LIBRARY)$")
  endif()
  set(settings "")
  foreach(name SOURCES CMAKE_Fortran_COMPILER CMAKE_Fortran_FLAGS CMAKE_MAKE_PROGRAM CMAKE_TOOLCHAIN_FILE
               CMAKE_PREFIX_PATH MPIEXEC_EXECUTABLE MPI_EXECUTABLE_SUFFIX MPI_Fortran_COMPILER ${listed_by_user})
    if(${name})
      string(APPEND settings "set(${name} [[${${name}}]] CACHE STRING \"\")\n")
    endif()
  endforeach()

  file(REMOVE_RECURSE ${folder})
  file(WRITE ${folder}/found.cmake "")
  file(WRITE ${folder}/settings.cmake "${settings}")
  execute_process(COMMAND ${CMAKE_COMMAND} -S ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/fortran_probe -B ${folder}
                          -G ${CMAKE_GENERATOR} -C ${folder}/settings.cmake
                  OUTPUT_FILE ${folder}/log ERROR_FILE ${folder}/log)
endfunction()

# True if MPI's C and Fortran libraries are both known, and have no MPI library in common.
function(cosma_is_another_mpi fortran_libraries result)
  set(c_libraries ${MPI_C_LIBRARIES})
  foreach(language c fortran)
    list(FILTER ${language}_libraries INCLUDE REGEX "mpi[^/]*$")
    set(${language}_files "")
    foreach(library IN LISTS ${language}_libraries)
      file(REAL_PATH ${library} library)
      list(APPEND ${language}_files ${library})
    endforeach()
  endforeach()
  set(only_fortran_files ${fortran_files})
  list(REMOVE_ITEM only_fortran_files "" ${c_files})
  if(c_files AND fortran_files AND only_fortran_files STREQUAL fortran_files)
    set(${result} TRUE PARENT_SCOPE)
  else()
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()

# Sets `compiler_fault` and `mpi_fault` to why each cannot be used, or to nothing. Chooses the tools that can.
function(cosma_probe_fortran sources compiler_fault mpi_fault)
  set(folder ${PROJECT_BINARY_DIR}/CMakeFiles/fortran_probe)
  cosma_run_fortran_probe(${folder} "${sources}")
  include(${folder}/found.cmake)
  cosma_is_another_mpi("${found_mpi_libraries}" is_another)

  set(${compiler_fault} "" PARENT_SCOPE)
  set(${mpi_fault} "" PARENT_SCOPE)
  if(NOT found_compiler)
    set(${compiler_fault} "no working Fortran compiler was found (see ${folder}/log)" PARENT_SCOPE)
    return()
  elseif(NOT found_module)
    set(${compiler_fault} "${found_compiler} cannot compile the module (see ${folder}/log)" PARENT_SCOPE)
    return()
  endif()
  if(NOT CMAKE_Fortran_COMPILER)
    set(CMAKE_Fortran_COMPILER "${found_compiler}" CACHE FILEPATH "Fortran compiler" FORCE)
  endif()

  if(NOT found_mpi)
    set(${mpi_fault} "no working Fortran wrapper was found (see ${folder}/log)" PARENT_SCOPE)
  elseif(is_another)
    set(${mpi_fault} "${found_mpi_wrapper} belongs to another MPI than ${MPI_C_COMPILER}" PARENT_SCOPE)
  elseif(found_mpi_wrapper AND NOT MPI_Fortran_COMPILER)
    set(MPI_Fortran_COMPILER "${found_mpi_wrapper}" CACHE FILEPATH "MPI compiler for Fortran" FORCE)
  endif()
endfunction()
