# If FindBLAS would take MKL, sets BLAS_LIBRARIES to the layers of MKL that suit the compiler.
#
# MKL has a threading layer for each OpenMP runtime. FindBLAS takes Intel's unless gfortran is already enabled, and a
# program built with GCC or Clang then loads two runtimes, whose threads compete for the same cores.
function(cosma_choose_mkl_layers)
  set(vendor "${BLA_VENDOR}")
  if(NOT "$ENV{BLA_VENDOR}" STREQUAL "")
    set(vendor "$ENV{BLA_VENDOR}")
  endif()
  if(BLAS_LIBRARIES OR BLA_PREFER_PKGCONFIG OR NOT vendor MATCHES "^(All|Intel10_64i?lp(_seq)?)?$"
     OR NOT CMAKE_C_COMPILER_ID MATCHES "^(GNU|Clang)$")
    return()
  endif()

  set(ending ${CMAKE_SHARED_LIBRARY_SUFFIX})
  if(BLA_STATIC)
    set(ending ${CMAKE_STATIC_LIBRARY_SUFFIX})
  endif()
  find_library(COSMA_MKL_CORE libmkl_core${ending} HINTS ENV MKLROOT PATHS ENV LD_LIBRARY_PATH
               PATH_SUFFIXES lib lib/intel64 DOC "MKL's core library")
  mark_as_advanced(COSMA_MKL_CORE)
  if(NOT COSMA_MKL_CORE)
    return()
  endif()

  # The interfaces differ in how a function returns a complex number.
  set(interface intel)
  if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
    set(interface gf)
  endif()
  set(integers lp64)
  if(BLA_SIZEOF_INTEGER EQUAL 8 OR vendor MATCHES "64ilp")
    set(integers ilp64)
  endif()

  set(threading sequential)
  set(runtime "")
  if(NOT vendor MATCHES "_seq$")
    find_package(OpenMP QUIET COMPONENTS C)
    if(OpenMP_C_FOUND)
      set(runtime ${OpenMP_C_LIBRARIES})
      set(threading intel_thread)  # LLVM's runtime has the same interface as Intel's
    endif()
    if("gomp" IN_LIST OpenMP_C_LIB_NAMES)
      set(threading gnu_thread)
    endif()
  endif()

  cmake_path(GET COSMA_MKL_CORE PARENT_PATH folder)
  set(layers ${interface}_${integers} ${threading} core)
  list(TRANSFORM layers REPLACE ".+" "${folder}/libmkl_\\0${ending}")
  foreach(layer IN LISTS layers)
    if(NOT EXISTS ${layer})
      return()
    endif()
  endforeach()
  if(BLA_STATIC)
    set(layers -Wl,--start-group ${layers} -Wl,--end-group)
  endif()
  set(BLAS_LIBRARIES ${layers} ${runtime} -lpthread -lm -ldl PARENT_SCOPE)
endfunction()

cosma_choose_mkl_layers()
