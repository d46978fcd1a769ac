if(NOT COSMA_WITH_FORTRAN)
  cosma_part_left_out("Fortran" "COSMA_WITH_FORTRAN is off")
  return()
endif()

# Each file uses only those before it.
set(names cosma_constants cosma_c cosma_c_routines cosma_errors cosma_handles cosma_grids cosma_layouts
          cosma_layout_queries cosma_operands cosma_operations cosma_level3 cosma_cholesky cosma_other_kind cosma)
list(TRANSFORM names REPLACE "(.+)" "src/\\1.f90")
include(${CMAKE_CURRENT_SOURCE_DIR}/ExpandTemplate.cmake)
cosma_fortran_sources(sources ${names})

include(${PROJECT_SOURCE_DIR}/cmake/FortranProbe.cmake)
cosma_probe_fortran("${sources}" compiler_fault mpi_fault)
if(compiler_fault)
  cosma_part_left_out("Fortran" "${compiler_fault}")
  return()
endif()
enable_language(Fortran)
cosma_part_built("Fortran")

set(module_folder ${CMAKE_CURRENT_BINARY_DIR}/modules)

add_library(cosma_fortran ${sources})
add_library(cosma::fortran ALIAS cosma_fortran)
set_target_properties(cosma_fortran PROPERTIES EXPORT_NAME fortran Fortran_MODULE_DIRECTORY ${module_folder}
                                               VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
# The modules get a folder of their own, because pkg-config drops -I/usr/include and gfortran does not look there.
target_include_directories(cosma_fortran PUBLIC $<BUILD_INTERFACE:${module_folder}>
                                                $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/cosma-fortran>)
target_link_libraries(cosma_fortran PUBLIC cosma)
# The module needs no Fortran MPI, but its clients do. For an installed COSMA, the package's config file adds it.
if(mpi_fault)
  cosma_part_left_out("MPI for Fortran" "${mpi_fault}")
else()
  find_package(MPI QUIET COMPONENTS Fortran)
endif()
if(TARGET MPI::MPI_Fortran)
  set(COSMA_MPIFORT ${MPI_Fortran_COMPILER} PARENT_SCOPE)
  target_link_libraries(cosma_fortran INTERFACE $<BUILD_INTERFACE:MPI::MPI_Fortran>)
endif()

# Compiled modules suit one compiler only, so users of another get the source, as one file.
set(single_source ${CMAKE_CURRENT_BINARY_DIR}/cosma.f90)
add_custom_command(OUTPUT ${single_source} COMMAND ${CMAKE_COMMAND} -E cat ${sources} > ${single_source}
                   DEPENDS ${sources})
add_custom_target(cosma_fortran_source ALL DEPENDS ${single_source})

install(TARGETS cosma_fortran EXPORT cosma-targets)
install(DIRECTORY ${module_folder}/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/cosma-fortran)
install(FILES ${single_source} DESTINATION ${CMAKE_INSTALL_DATADIR}/cosma/fortran)
cosma_install_pkg_config(cosma-fortran DESCRIPTION "The Fortran module of COSMA" REQUIRES cosma
                         CFLAGS "-I\${includedir}/cosma-fortran" LIBS -lcosma_fortran)

if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
