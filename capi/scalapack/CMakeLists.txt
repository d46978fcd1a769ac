# The drop-ins for ScaLAPACK's routines. They link no ScaLAPACK: they use the BLACS that the program has.
# entry.h says why each is a small front, before one back end.
if(NOT COSMA_WITH_SCALAPACK)
  cosma_part_left_out("p?gemm drop-ins" "COSMA_WITH_SCALAPACK is off")
  return()
endif()
cosma_part_built("p?gemm drop-ins")

add_library(cosma_pblas_glue OBJECT arguments.cpp blacs.cpp engine_pool.cpp entry.cpp factorisations.cpp foreign_mpi.cpp
                                    grid_copy.cpp grid_state.cpp layouts.cpp level3.cpp overlap.cpp pxgemm.cpp
                                    signatures.cpp solver_arguments.cpp step_log.cpp symbols.cpp)
set_target_properties(cosma_pblas_glue PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_link_libraries(cosma_pblas_glue PRIVATE cosma_engine)

if(BUILD_SHARED_LIBS)
  set(exports ${CMAKE_CURRENT_SOURCE_DIR}/back_end.map)
  add_library(cosma_pblas_back_end MODULE $<TARGET_OBJECTS:cosma_pblas_glue>)
  target_link_libraries(cosma_pblas_back_end PRIVATE cosma_engine)
  target_link_options(cosma_pblas_back_end PRIVATE LINKER:--version-script=${exports})
  set_target_properties(cosma_pblas_back_end PROPERTIES LINK_DEPENDS ${exports})
  install(TARGETS cosma_pblas_back_end LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
endif()

# add_front(name INTEGER_BYTES 4|8 EXPORTS version-script SOURCES files...), with the files in front/
function(add_front name)
  cmake_parse_arguments(PARSE_ARGV 1 front "" "INTEGER_BYTES;EXPORTS" "SOURCES")
  list(TRANSFORM front_SOURCES PREPEND front/)
  cosma_add_library(${name} EXPORTS front/${front_EXPORTS} SOURCES front/front.c ${front_SOURCES})
  set_target_properties(${name} PROPERTIES C_STANDARD 11 C_VISIBILITY_PRESET hidden)
  target_compile_definitions(${name} PRIVATE COSMA_INTEGER_BYTES=${front_INTEGER_BYTES})
  if(front/takeover.c IN_LIST front_SOURCES)
    target_compile_definitions(${name} PRIVATE COSMA_TAKES_OVER)
  endif()
  if(BUILD_SHARED_LIBS)
    target_sources(${name} PRIVATE front/loader.c)
    target_compile_definitions(${name} PRIVATE COSMA_BACK_END_FILE="$<TARGET_FILE_NAME:cosma_pblas_back_end>")
    # Its clients still get MPI.
    set_target_properties(${name} PROPERTIES LINK_LIBRARIES "${CMAKE_DL_LIBS}")
    add_dependencies(${name} cosma_pblas_back_end)
  else()
    target_sources(${name} PRIVATE $<TARGET_OBJECTS:cosma_pblas_glue>)
  endif()
endfunction()

add_front(cosma_pxgemm INTEGER_BYTES 4 EXPORTS takeover.map SOURCES takeover.c prefixed.c)
add_front(cosma_pxgemm_ilp64 INTEGER_BYTES 8 EXPORTS takeover.map SOURCES takeover.c prefixed.c)
add_front(cosma_pblas INTEGER_BYTES 4 EXPORTS pblas.map SOURCES takeover.c prefixed.c pblas.c)
add_front(cosma_pblas_ilp64 INTEGER_BYTES 8 EXPORTS pblas.map SOURCES takeover.c prefixed.c pblas.c)
add_front(cosma_prefixed_pxgemm INTEGER_BYTES 4 EXPORTS prefixed.map SOURCES prefixed.c)
target_include_directories(cosma_prefixed_pxgemm PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
install(FILES include/cosma_prefixed_pxgemm.h TYPE INCLUDE)

if(BUILD_TESTING)
  add_subdirectory(${PROJECT_SOURCE_DIR}/tests/scalapack ${PROJECT_BINARY_DIR}/tests/scalapack)
endif()
