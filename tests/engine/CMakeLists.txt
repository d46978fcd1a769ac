# The oracle is Netlib's own BLAS, whichever one the library uses.
find_file(COSMA_REFERENCE_BLAS NAMES libblas.so.3 PATHS /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/blas NO_DEFAULT_PATH
          DOC "Netlib's reference BLAS, as a shared library")

add_library(cosma_engine_cases OBJECT algorithms_test.cpp random_test.cpp oracle.cpp)
target_link_libraries(cosma_engine_cases PUBLIC cosma_test_support GTest::gtest)
if(COSMA_REFERENCE_BLAS)
  set_property(SOURCE oracle.cpp PROPERTY COMPILE_DEFINITIONS REFERENCE_BLAS="${COSMA_REFERENCE_BLAS}")
else()
  cosma_part_left_out("Netlib's BLAS as the tests' oracle" "set COSMA_REFERENCE_BLAS; the linked BLAS stands in")
endif()

add_executable(engine_test)
target_link_libraries(engine_test PRIVATE cosma_engine_cases)
foreach(ranks 1 2 3 4 7 8)
  cosma_add_mpi_test(NAME engine_${ranks}_ranks RANKS ${ranks} COMMAND $<TARGET_FILE:engine_test> 300)
endforeach()

cosma_add_mpi_test(NAME engine_threads RANKS 2 COMMAND $<TARGET_FILE:engine_test> --gtest_filter=*Large*
                   ENVIRONMENT OMP_NUM_THREADS=3)

add_executable(engine_synchronous_test)
target_link_libraries(engine_synchronous_test PRIVATE cosma_engine_cases cosma_test_synchronous_sends)
foreach(ranks 2 4 7)
  cosma_add_mpi_test(NAME engine_synchronous_${ranks}_ranks RANKS ${ranks}
                     COMMAND $<TARGET_FILE:engine_synchronous_test> 150 7)
endforeach()

foreach(ranks 3 4 6 8)
  cosma_add_mpi_test(NAME engine_soak_${ranks}_ranks RANKS ${ranks} COMMAND $<TARGET_FILE:engine_test> 5000 1000)
  set_tests_properties(engine_soak_${ranks}_ranks PROPERTIES LABELS slow TIMEOUT 3600)
endforeach()
