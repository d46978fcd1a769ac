add_library(cosma_engine STATIC
  layout/axis.cpp layout/error.cpp layout/grid.cpp layout/layout.cpp layout/ordering.cpp layout/selection.cpp
  plan/baselines.cpp plan/bounds.cpp plan/buffers.cpp plan/cost.cpp plan/cut.cpp plan/domains.cpp
  plan/grid_fitting.cpp plan/load.cpp plan/native.cpp plan/plan.cpp plan/planner.cpp plan/problem.cpp
  plan/redistribution.cpp plan/scheduler.cpp plan/search.cpp plan/slicing.cpp plan/traffic.cpp
  transport/communicator.cpp transport/copy.cpp transport/exchange.cpp transport/input_router.cpp
  transport/one_sided.cpp transport/output_router.cpp transport/redistribution_router.cpp transport/route.cpp
  transport/finalize.cpp transport/standard_error.cpp transport/stream.cpp transport/threads.cpp transport/window_turn.cpp
  execute/agreement.cpp execute/blas.cpp execute/call.cpp execute/engine.cpp execute/log.cpp execute/multiply.cpp
  execute/panels.cpp execute/program.cpp execute/program_cache.cpp execute/redistribute.cpp execute/settings.cpp
  execute/workspace.cpp
)
set_target_properties(cosma_engine PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(cosma_engine PUBLIC . ${PROJECT_SOURCE_DIR}/capi/include)
target_link_libraries(cosma_engine PUBLIC cosma_mpi cosma_dependencies)
# Fused multiply-adds round differently, and ranks built for different processors must reach the same plan.
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang|IntelLLVM")
  target_compile_options(cosma_engine PRIVATE -ffp-contract=off)
endif()
