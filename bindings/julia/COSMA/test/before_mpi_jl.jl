# A program that starts MPI through COSMA, and loads MPI.jl only afterwards. MPI.jl must be set up as if it had begun.
using COSMA
using Test

A = distribute(ones(2, 2))

using MPI
MPI.Init()

@testset "before MPI.jl" begin
    @test isempty(MPI.mpi_init_hooks)
    @test MPI.get_errorhandler(MPI.COMM_WORLD) == MPI.ERRORS_RETURN
    @test sum(A * A) == 8
    MPI.add_finalize_hook!(() -> println("MPI.jl ends MPI"))
end
