# `make coverage` includes this after project(). Only what holds code of src/ or capi/ counts its lines, so the tests
# compile as in any other build, and a compiler cache serves them.
function(cosma_count_lines)
  foreach(target cosma_engine cosma cosma_pblas_glue cosma_pxgemm cosma_pxgemm_ilp64 cosma_pblas cosma_pblas_ilp64
                 cosma_prefixed_pxgemm threads_without_openmp threads_of_openmp threads_beside_pthread_blas)
    if(TARGET ${target})
      target_compile_options(${target} PRIVATE -O1 --coverage)
    endif()
  endforeach()
endfunction()

add_link_options(--coverage)
cmake_language(DEFER CALL cosma_count_lines)
