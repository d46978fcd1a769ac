# How clients link the ScaLAPACK drop-ins, in CMake and through pkg-config. Neither names a ScaLAPACK: the drop-ins use
# the BLACS that the program has.

set(cosma_pxgemm_symbols psgemm_ pdgemm_ pcgemm_ pzgemm_)
# The drop-ins refer to these weakly, which alone takes nothing out of a static ScaLAPACK.
set(cosma_scalapack_symbols blacs_gridinfo_ blacs_get_ PB_Cabort)
list(TRANSFORM cosma_pxgemm_symbols PREPEND --undefined=)
list(TRANSFORM cosma_scalapack_symbols PREPEND --undefined=)
string(JOIN "," cosma_wanted ${cosma_pxgemm_symbols} ${cosma_scalapack_symbols})

# A program that calls p?gemm only through ScaLAPACK's solvers has no use for the library that the linker can see:
# --undefined takes p?gemm_ out of the archive, and --no-as-needed keeps the shared library. As a link option, it also
# comes before all of the client's libraries, in whatever order the client named them.
# Further arguments name a symbol from each of the target's other object files.
function(cosma_link_before_scalapack target description)
  list(TRANSFORM ARGN PREPEND --undefined=)
  string(JOIN "," cosma_keep ${cosma_wanted} ${ARGN} --push-state --no-as-needed)
  string(REPLACE "_" "-" package ${target})
  target_link_options(${target} INTERFACE "LINKER:${cosma_keep},$<TARGET_FILE:cosma::${target}>,--pop-state")
  cosma_install_pkg_config(${package} DESCRIPTION "${description}; link it before ScaLAPACK"
                           LIBS "-Wl,${cosma_keep},-l${target},--pop-state -l${target} ${cosma_libs}"
                           CFLAGS ${cosma_cflags})
endfunction()
cosma_link_before_scalapack(cosma_pxgemm "COSMA in place of ScaLAPACK's p?gemm")
cosma_link_before_scalapack(cosma_pxgemm_ilp64 "COSMA in place of ScaLAPACK's p?gemm, for 64-bit integers")
cosma_link_before_scalapack(cosma_pblas "COSMA in place of level-3 PBLAS" pdtrsm_)
cosma_link_before_scalapack(cosma_pblas_ilp64 "COSMA in place of level-3 PBLAS, for 64-bit integers" pdtrsm_)

target_link_options(cosma_prefixed_pxgemm INTERFACE "LINKER:${cosma_wanted}")
cosma_install_pkg_config(cosma-prefixed-pxgemm DESCRIPTION "COSMA as cosma_p?gemm; link it before ScaLAPACK"
                         LIBS "-Wl,${cosma_wanted} -lcosma_prefixed_pxgemm ${cosma_libs}" CFLAGS ${cosma_cflags})

# CP2K's build insists on this name.
add_library(cosma_pxgemm_cpp INTERFACE)
add_library(cosma::cosma_pxgemm_cpp ALIAS cosma_pxgemm_cpp)
target_link_libraries(cosma_pxgemm_cpp INTERFACE cosma_prefixed_pxgemm)
install(TARGETS cosma_pxgemm_cpp EXPORT cosma-targets)
