cosma_add_library(cosma EXPORTS cosma.map SOURCES
  collective.cpp gemm.cpp grid.cpp guard.cpp handle.cpp keys.cpp layout.cpp layout_queries.cpp redistribute.cpp
  routine_call.cpp routines.cpp)
install(FILES include/cosma.h TYPE INCLUDE)
