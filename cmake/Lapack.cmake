# Finds the LAPACK that goes with the BLAS, and sets COSMA_HAS_LAPACK. COSMA_LAPACK_LIBRARIES is what must be linked
# before the BLAS for it: nothing for OpenBLAS or MKL, which have their own.

function(cosma_lapack_links result)
  try_compile(links ${PROJECT_BINARY_DIR}/CMakeFiles/lapack_probe ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/lapack_probe.c
              LINK_LIBRARIES ${ARGN} BLAS::BLAS)
  set(${result} ${links} PARENT_SCOPE)
  unset(links CACHE)
endfunction()

set(COSMA_HAS_LAPACK OFF)
set(COSMA_LAPACK_LIBRARIES ${LAPACK_LIBRARIES})
if(COSMA_WITH_LAPACK)
  cosma_lapack_links(COSMA_HAS_LAPACK ${COSMA_LAPACK_LIBRARIES})
endif()

if(COSMA_WITH_LAPACK AND NOT COSMA_HAS_LAPACK AND NOT LAPACK_LIBRARIES)
  # It will call our BLAS, so its integers must have the same size.
  set(cosma_lapack_names flame lapack)
  if(COSMA_BLAS_ILP64)
    set(cosma_lapack_names lapack64)
  endif()
  set(cosma_blas_folders "")
  foreach(library IN LISTS BLAS_LIBRARIES)
    if(IS_ABSOLUTE "${library}")
      cmake_path(GET library PARENT_PATH folder)
      # Debian keeps Netlib's two in the folders blas and lapack.
      list(APPEND cosma_blas_folders ${folder} ${folder}/../lapack)
    endif()
  endforeach()
  find_library(COSMA_LAPACK NAMES ${cosma_lapack_names} NAMES_PER_DIR HINTS ${cosma_blas_folders}
               DOC "LAPACK, where the BLAS has none")
  mark_as_advanced(COSMA_LAPACK)
  if(COSMA_LAPACK)
    set(COSMA_LAPACK_LIBRARIES ${COSMA_LAPACK})
    cosma_lapack_links(COSMA_HAS_LAPACK ${COSMA_LAPACK})
  endif()
endif()

if(COSMA_HAS_LAPACK)
  cosma_part_built("Cholesky")
else()
  set(COSMA_LAPACK_LIBRARIES "")
  if(COSMA_WITH_LAPACK)
    cosma_part_left_out("Cholesky" "no LAPACK links with this BLAS; name one in LAPACK_LIBRARIES")
  else()
    cosma_part_left_out("Cholesky" "COSMA_WITH_LAPACK is off")
  endif()
endif()
