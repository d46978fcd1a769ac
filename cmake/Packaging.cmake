# `cpack` makes a .deb, and `cpack --config CPackSourceConfig.cmake` the source tarball.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})  # not the current folder, which is usually the clone
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "COSMA contributors" CACHE STRING "The Maintainer field of the .deb")
set(CPACK_PACKAGE_DESCRIPTION "Computes C = alpha op(A) op(B) + beta C, planned from where the data already is.
Holds the C library, a drop-in for ScaLAPACK's p?gemm, bindings and the cosma command.")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "pkg-config, gfortran")
# dpkg-shlibdeps finds the libraries. Clients also need the same MPI's header, wrappers and launcher.
if(MPI_C_LIBRARIES MATCHES "mpich")
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libmpich-dev, mpich")
else()
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libopenmpi-dev, openmpi-bin")
endif()

set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME cosma-${PROJECT_VERSION})
# The patterns see whole paths, and the checkout may itself lie under a folder called build.
string(REGEX REPLACE "[][+.*()^$?|]" "\\\\\\0" cosma_root ${PROJECT_SOURCE_DIR})
string(REGEX REPLACE "[][+.*()^$?|]" "\\\\\\0" cosma_build ${PROJECT_BINARY_DIR})
set(CPACK_SOURCE_IGNORE_FILES "^${cosma_root}/(build[^/]*|\\.git|\\.[a-z]+_cache)(/|$)"
                              "^${cosma_build}(/|$)" "/__pycache__(/|$)" "\\.(deb|tar\\.gz)$")

include(CPack)
