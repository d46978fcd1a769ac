if(NOT COSMA_WITH_CLI)
  cosma_part_left_out("The cosma command" "COSMA_WITH_CLI is off")
  return()
endif()
find_package(CLI11 2.1 CONFIG QUIET)
find_package(nlohmann_json 3.9 CONFIG QUIET)
if(NOT CLI11_FOUND OR NOT nlohmann_json_FOUND)
  cosma_part_left_out("The cosma command" "it needs CLI11 2.1 and nlohmann-json 3.9, or later ones")
  return()
endif()
cosma_part_built("The cosma command")

add_executable(cosma_cli arguments.cpp arrays.cpp bench.cpp calibrate.cpp entries.cpp freivalds.cpp handle.cpp json.cpp
                         launcher.cpp libraries.cpp limit.cpp main.cpp network.cpp plan.cpp routines.cpp run.cpp
                         scalapack.cpp statistics.cpp text.cpp trial.cpp values.cpp workload.cpp)
set_target_properties(cosma_cli PROPERTIES OUTPUT_NAME cosma)
target_include_directories(cosma_cli PRIVATE ${PROJECT_SOURCE_DIR})
# The engine is for what the C API does not offer: plans for ranks that are not there, and the syntax of settings.
target_link_libraries(cosma_cli PRIVATE cosma cosma_engine CLI11::CLI11 nlohmann_json::nlohmann_json)
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_DEFINITIONS COSMA_VERSION_TEXT="${PROJECT_VERSION}")
if(COSMA_BLAS_ILP64)
  set_property(SOURCE libraries.cpp APPEND PROPERTY COMPILE_DEFINITIONS COSMA_BLAS_ILP64)
endif()
# These two run once and take long to optimise. Fortified C libraries warn without any optimisation.
set_source_files_properties(arguments.cpp json.cpp PROPERTIES COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU,Clang>:-Og>)

install(TARGETS cosma_cli)
install(FILES cosma.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

if(BUILD_TESTING)
  add_subdirectory(${PROJECT_SOURCE_DIR}/tests/cli ${PROJECT_BINARY_DIR}/tests/cli)
endif()
