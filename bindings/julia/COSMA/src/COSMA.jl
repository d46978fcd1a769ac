"""
Distributed matrix multiplication over MPI. Every rank runs the same program:

    A = distribute(rand(600, 400))
    Q = A' * A
    collect(Q)

Indices and grid positions count from 1, and ranks from 0. A function marked "collective" must be called by all ranks
of the handle, in the same order; if it fails, it throws on all of them.
"""
module COSMA

using Libdl
using LinearAlgebra
using Serialization
using Statistics

export COSMAError, library_version
export Handle, world_handle, handle_rank, handle_size, get_option, set_option!, statistics, release_workspace!
export Grid, grid_position
export Layout, block_cyclic, slabs, tiles, native_layouts, with_order
export storage_size, local_size, global_index, pieces, locate
export DistMatrix, layout_of, local_array, distribute, redistribute, query_mul

include("library.jl")
include("LibCOSMA.jl")
const Lib = LibCOSMA

include("errors.jl")
include("constants.jl")
include("mpi.jl")
include("handle.jl")
include("grid.jl")
include("layout.jl")
include("layout_queries.jl")
include("matrix.jl")
include("agreement.jl")
include("routines.jl")
include("redistribute.jl")
include("shares.jl")
include("broadcast.jl")
include("multiply.jl")
include("arithmetic.jl")
include("reductions.jl")
include("indexing.jl")
include("structured.jl")
include("symmetric.jl")
include("triangular.jl")
include("cholesky.jl")
include("mixed.jl")
include("unsupported.jl")

"The version of the `libcosma` that is running."
library_version() = VersionNumber(outputs(Lib.cosma_version, (Cint, Cint, Cint))...)

function __init__()
    load_library()
    found, needed = library_version(), Lib.COSMA_VERSION_MAJOR
    found.major == needed || error("COSMA needs libcosma $needed.x, but loaded $found")
    Base.Experimental.register_error_hint(advise_on_missing_method, MethodError)
end

end
