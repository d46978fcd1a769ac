# Fails when the C header HEADER has a function or constant that the Fortran SOURCE lacks, or gives another value.
file(READ ${HEADER} header)
file(READ ${SOURCE} source)
string(REGEX MATCH "\nmodule cosma\n.*" public_module "${source}")

string(REGEX MATCHALL "\nCOSMA_API [^(]+" functions "${header}")
list(TRANSFORM functions REPLACE ".* " "")
list(REMOVE_ITEM functions cosma_create)  # takes a C communicator
foreach(function IN LISTS functions)
  string(REGEX REPLACE "^cosma_" "c_" binding ${function})
  string(REGEX REPLACE "^cosma_[sdcz](gemm|redistribute|sy|he|tr|po)" "cosma_\\1" public ${function})
  string(REGEX REPLACE "_f$" "" public ${public})
  if(NOT source MATCHES "name=\"${function}\"" OR NOT source MATCHES "([=] |[(])${binding}[(]"
     OR NOT public_module MATCHES " ${public}[,\n]")
    message(SEND_ERROR "The Fortran module does not bind, call and publish ${function}")
  endif()
endforeach()

string(REGEX MATCHALL "(#define COSMA_[A-Z0-9_]+ [(]?|COSMA_[A-Z0-9_]+ = )-?[0-9]+" constants "${header}")
list(TRANSFORM constants REPLACE "#define ([A-Z0-9_]+) [(]?" "\\1 = ")
foreach(constant IN LISTS constants)
  if(NOT source MATCHES "parameter :: ${constant}\n")
    message(SEND_ERROR "The Fortran module lacks ${constant}")
  endif()
endforeach()

# A stat passed by position would bind to such an argument, and an error would then stop the program.
string(REGEX MATCHALL "integer[^\n!]*optional[^\n]*" optional_integers "${source}")
list(FILTER optional_integers EXCLUDE REGEX ":: stat$")
if(optional_integers)
  message(SEND_ERROR "Only stat may be an optional integer: ${optional_integers}")
endif()

list(LENGTH functions function_count)
list(LENGTH constants constant_count)
if(function_count EQUAL 0 OR constant_count EQUAL 0)
  message(SEND_ERROR "${HEADER} was not understood")
endif()
message(STATUS "Checked ${function_count} functions and ${constant_count} constants")
