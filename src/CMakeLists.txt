add_library(cosma_engine STATIC
  layout/axis.cpp layout/error.cpp layout/grid.cpp layout/layout.cpp layout/ordering.cpp layout/selection.cpp
  plan/alignment.cpp plan/baselines.cpp plan/bounds.cpp plan/bricks.cpp plan/buffers.cpp plan/cost.cpp plan/crews.cpp
  plan/cut.cpp plan/flow.cpp plan/grid_fitting.cpp plan/input_cost.cpp plan/load.cpp plan/native.cpp
  plan/node_load.cpp plan/nodes.cpp plan/one_round.cpp plan/output_cost.cpp plan/placing.cpp plan/plan.cpp plan/planner.cpp
  plan/problem.cpp plan/redistribution.cpp plan/scheduler.cpp plan/search.cpp plan/slicing.cpp plan/strips.cpp
  plan/traffic.cpp plan/ways.cpp
  transport/burst.cpp transport/communicator.cpp transport/copy.cpp transport/discovery.cpp transport/exchange.cpp transport/finalize.cpp
  transport/input_router.cpp transport/lines.cpp transport/meeting.cpp transport/node_memory.cpp
  transport/notice_link.cpp transport/one_sided.cpp transport/output_router.cpp transport/redistribution_router.cpp transport/relay.cpp
  transport/route.cpp transport/segment.cpp transport/standard_error.cpp transport/stream.cpp transport/threads.cpp
  transport/window_turn.cpp
  execute/agreement.cpp execute/blas.cpp execute/call.cpp execute/engine.cpp execute/lapack.cpp execute/local_product.cpp
  execute/local_triangle.cpp execute/log.cpp
  execute/multiply.cpp execute/multiply_once.cpp execute/panels.cpp execute/program.cpp execute/program_cache.cpp execute/redistribute.cpp
  execute/settings.cpp execute/stairs_product.cpp execute/summary.cpp execute/workspace.cpp
  algorithms/alone.cpp algorithms/cholesky.cpp algorithms/dealing.cpp algorithms/distributed.cpp algorithms/driver.cpp
  algorithms/regrouping.cpp algorithms/routine.cpp algorithms/step.cpp algorithms/symmetric.cpp algorithms/triangular.cpp
)
if(NOT COSMA_HAS_LAPACK)
  set_source_files_properties(execute/lapack.cpp PROPERTIES COMPILE_DEFINITIONS COSMA_WITHOUT_LAPACK)
endif()
set_target_properties(cosma_engine PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(cosma_engine PUBLIC . ${PROJECT_SOURCE_DIR}/capi/include)
target_link_libraries(cosma_engine PUBLIC cosma_mpi cosma_dependencies)
# Fused multiply-adds round differently, and ranks built for different processors must reach the same plan.
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang|IntelLLVM")
  target_compile_options(cosma_engine PRIVATE -ffp-contract=off)
endif()
