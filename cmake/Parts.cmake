# The optional parts, and the configure summary: what was found, and that each part is built or why it is left out.

# Declares the option of the part that the summary calls `part`. To if(), both AUTO and ON are true.
function(cosma_optional_part option part)
  if(NOT DEFINED ${option})
    set(${option} AUTO CACHE STRING "${part}: AUTO (if its tools are found), ON (missing tools are an error) or OFF")
    set_property(CACHE ${option} PROPERTY STRINGS AUTO ON OFF)
  endif()
  string(TOUPPER "${${option}}" choice)
  if(choice AND NOT choice STREQUAL "AUTO")
    set_property(GLOBAL PROPERTY "COSMA_DEMANDS ${part}" ${option})
  endif()
endfunction()

cosma_optional_part(COSMA_WITH_OPENMP "Threads")
cosma_optional_part(COSMA_WITH_LAPACK "Cholesky")
cosma_optional_part(COSMA_WITH_SCALAPACK "p?gemm drop-ins")
cosma_optional_part(COSMA_WITH_CLI "The cosma command")
cosma_optional_part(COSMA_WITH_FORTRAN "Fortran")
cosma_optional_part(COSMA_WITH_R "R")

function(cosma_note topic text)
  set_property(GLOBAL APPEND_STRING PROPERTY COSMA_SUMMARY "\n     ${topic}: ${text}")
endfunction()

function(cosma_part_built part)
  cosma_note("${part}" "yes")
endfunction()

function(cosma_part_left_out part reason)
  get_property(option GLOBAL PROPERTY "COSMA_DEMANDS ${part}")
  if(option)
    message(SEND_ERROR "${option} is ON, but ${reason}. With AUTO or OFF, the rest is built.")
  endif()
  cosma_note("${part}" "left out, ${reason}")
endfunction()

# Sets `prefix` to the words to put before each command that builds the part. They are for a part whose tools cannot be
# tried when configuring: under AUTO, its failure then leaves it out, and does not stop the build.
function(cosma_optional_step part option prefix)
  get_property(demanded GLOBAL PROPERTY "COSMA_DEMANDS ${part}")
  if(demanded)
    set(${prefix} "" PARENT_SCOPE)
  else()
    set(${prefix} ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/forgive-failure "${part}" ${option} PARENT_SCOPE)
  endif()
endfunction()

function(cosma_print_parts)
  set(linkage static)
  if(BUILD_SHARED_LIBS)
    set(linkage shared)
  endif()
  string(JOIN ", " build ${CMAKE_BUILD_TYPE} "${linkage} libraries" "prefix ${CMAKE_INSTALL_PREFIX}")
  get_property(summary GLOBAL PROPERTY COSMA_SUMMARY)
  message(STATUS "COSMA ${PROJECT_VERSION}: ${build}${summary}")
endfunction()
