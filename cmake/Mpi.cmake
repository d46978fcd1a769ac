# Finds MPI for C, and the launcher of that same MPI. FindMPI alone takes the first mpiexec on the path, whichever wrapper
# it was given.

# Sets `folder` and `suffix` to where a wrapper's companions are, and how their names end: /usr/bin and .mpich, say.
# Links are followed for as long as they lead to a wrapper's name, since Debian's mpicc and mpiexec can point to different
# MPIs, and Open MPI's wrappers all end at one program.
function(cosma_locate_wrapper wrapper folder suffix)
  set(${folder} "" PARENT_SCOPE)
  set(${suffix} "" PARENT_SCOPE)
  while(EXISTS "${wrapper}")
    cmake_path(GET wrapper PARENT_PATH parent)
    cmake_path(GET wrapper FILENAME name)
    if(name MATCHES "^mpi[a-z_]+([.-].+)?$")
      set(${folder} "${parent}" PARENT_SCOPE)
      set(${suffix} "${CMAKE_MATCH_1}" PARENT_SCOPE)
    endif()
    if(NOT IS_SYMLINK "${wrapper}")
      break()
    endif()
    file(READ_SYMLINK "${wrapper}" wrapper)
    file(REAL_PATH "${parent}" parent)
    cmake_path(ABSOLUTE_PATH wrapper BASE_DIRECTORY "${parent}" NORMALIZE)
  endwhile()
endfunction()

set(cosma_chosen_launcher "${MPIEXEC_EXECUTABLE}")
find_package(MPI REQUIRED COMPONENTS C)

cosma_locate_wrapper("${MPI_C_COMPILER}" COSMA_MPI_BIN cosma_wrapper_suffix)
if(NOT MPI_EXECUTABLE_SUFFIX)
  set(MPI_EXECUTABLE_SUFFIX "${cosma_wrapper_suffix}")
endif()
if(COSMA_MPI_BIN AND NOT cosma_chosen_launcher)
  foreach(cosma_name mpirun mpiexec)
    set(cosma_launcher "${COSMA_MPI_BIN}/${cosma_name}${MPI_EXECUTABLE_SUFFIX}")
    if(EXISTS "${cosma_launcher}")
      set_property(CACHE MPIEXEC_EXECUTABLE PROPERTY VALUE "${cosma_launcher}")
    endif()
  endforeach()
endif()
cosma_note("MPI" "${MPI_C_COMPILER}, standard ${MPI_C_VERSION}")
cosma_note("Launcher" "${MPIEXEC_EXECUTABLE}")

# MPI's C library, for C and C++ sources alike: the C++ bindings that mpi.h may declare would need a second library.
set(cosma_skip_mpi_cxx OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
add_compile_definitions(${cosma_skip_mpi_cxx})
add_library(cosma_mpi INTERFACE)
target_link_libraries(cosma_mpi INTERFACE MPI::MPI_C)
target_compile_definitions(cosma_mpi INTERFACE ${cosma_skip_mpi_cxx})
