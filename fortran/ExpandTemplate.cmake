# Fortran has no templates, and the installed source must need no preprocessor, so CMake repeats the text.
#
# The lines between "@FOR s d c z@" and "@END@" are repeated for each word. "@FOR s d c z: own other@" repeats them for
# each pair of words, and so on. A word gives these their values:
#
# s d c z    an element type
#     @T@        its letter                    d               z
#     @TYPE@     its declaration               real(c_double)  complex(c_double_complex)
#     @REAL@     that of its real part         real(c_double)  real(c_double)
#     @PASSED@   how C takes a scalar of it    value           intent(in)
#     @CAST@     the intrinsic that gives it   real            cmplx
# 32 64      the kind of sizes and indices
#     @BITS@     the word
# own other  the module's default integer, or the other size
#     @I@        the word
#     @INTEGER@  its declaration
#     @STAT@     that of stat. Two procedures of a generic must differ in an argument that is not optional.
# 0 1 2 3    which of two integers have the other size, as stat has: neither, the first, the second or both
#     @N@        the word
#     @FIRST@, @SECOND@, @STAT@  their declarations

# Sets the values of the caller's `word`.
macro(cosma_define_word)
  if(word MATCHES "^[sdcz]$")
    set(T ${word})
    if(T MATCHES "[sc]")
      set(precision c_float)
    else()
      set(precision c_double)
    endif()
    set(REAL "real(${precision})")
    if(T MATCHES "[sd]")
      set(TYPE ${REAL})
      set(PASSED value)
      set(CAST real)
    else()
      set(TYPE "complex(${precision}_complex)")
      set(PASSED "intent(in)")
      set(CAST cmplx)
    endif()
  elseif(word MATCHES "^(32|64)$")
    set(BITS ${word})
  elseif(word STREQUAL "own")
    set(I own)
    set(INTEGER integer)
    set(STAT "integer, intent(out), optional")
  elseif(word STREQUAL "other")
    set(I other)
    set(INTEGER "integer(other)")
    set(STAT "integer(other), intent(out)")
  elseif(word MATCHES "^[0-3]$")
    set(N ${word})
    set(FIRST integer)
    set(SECOND integer)
    set(STAT "integer(other), intent(out)")
    if(N MATCHES "[13]")
      set(FIRST "integer(other)")
    endif()
    if(N MATCHES "[23]")
      set(SECOND "integer(other)")
    endif()
    if(N GREATER 0)
      string(APPEND STAT ", optional")
    endif()
  else()
    message(FATAL_ERROR "${template} has a FOR with the unknown word ${word}")
  endif()
endmacro()

# Sets `result` to a copy of `block` for each choice of one word from every list that follows.
function(cosma_repeat_block block result)
  set(lists ${ARGN})
  list(POP_FRONT lists words)
  separate_arguments(words)
  set(copies "")
  foreach(word IN LISTS words)
    cosma_define_word()
    if("${lists}" STREQUAL "")
      string(CONFIGURE "${block}" copy @ONLY)
    else()
      cosma_repeat_block("${block}" copy ${lists})
    endif()
    string(APPEND copies "${copy}")
  endforeach()
  set(${result} "${copies}" PARENT_SCOPE)
endfunction()

# Writes the template `name`.in of the current source folder to `name` in the current binary folder.
function(cosma_expand_template name)
  set(template ${CMAKE_CURRENT_SOURCE_DIR}/${name}.in)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${template})
  file(READ ${template} text)
  while(text MATCHES "@FOR ([^@]+)@\n(.*)")
    set(opening "@FOR ${CMAKE_MATCH_1}@\n")
    string(REPLACE ": " ";" lists "${CMAKE_MATCH_1}")
    string(FIND "${CMAKE_MATCH_2}" "@END@\n" length)
    if(length EQUAL -1)
      message(FATAL_ERROR "${template} has a FOR without an END")
    endif()
    string(SUBSTRING "${CMAKE_MATCH_2}" 0 ${length} block)
    cosma_repeat_block("${block}" copies ${lists})
    string(REPLACE "${opening}${block}@END@\n" "${copies}" text "${text}")
  endwhile()
  file(CONFIGURE OUTPUT ${name} CONTENT "${text}" @ONLY)
endfunction()

# Sets `result` to the paths of the Fortran files that follow. A template is expanded, and its expansion listed.
function(cosma_fortran_sources result)
  set(paths "")
  foreach(name IN LISTS ARGN)
    if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${name}.in)
      cosma_expand_template(${name})
      list(APPEND paths ${CMAKE_CURRENT_BINARY_DIR}/${name})
    else()
      list(APPEND paths ${CMAKE_CURRENT_SOURCE_DIR}/${name})
    endif()
  endforeach()
  set(${result} ${paths} PARENT_SCOPE)
endfunction()
