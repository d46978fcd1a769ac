# Stands in for MPI.jl where that cannot be installed: the few names that COSMA and its tests use, on libcosma's MPI.
__precompile__(false)
module MPI

using COSMA: library_symbol, mpi_flag, mpi_version

const is_open_mpi = occursin("Open MPI", mpi_version())
const MPI_Comm = is_open_mpi ? Ptr{Cvoid} : Cint

struct Comm
    val::MPI_Comm
end

const COMM_WORLD = Comm(is_open_mpi ? library_symbol(:ompi_mpi_comm_world) : 0x44000000)

module API
using ..MPI: MPI_Comm, library_symbol
MPI_Comm_c2f(comm) = ccall(library_symbol(:MPI_Comm_c2f), Cint, (MPI_Comm,), comm)
end

Get_library_version() = mpi_version()

const mpi_init_hooks = Any[() -> nothing]
const mpi_finalize_hooks = Any[]

run_init_hooks() = foreach(hook -> hook(), splice!(mpi_init_hooks, eachindex(mpi_init_hooks)))
add_finalize_hook!(hook) = push!(mpi_finalize_hooks, hook)

const ERRORS_RETURN = :return
const error_handler = Ref(:fatal)

set_default_error_handler_return() = error_handler[] = ERRORS_RETURN
get_errorhandler(::Comm) = error_handler[]

# Like the real one, this does nothing if MPI is running.
function Init()
    mpi_flag(:MPI_Initialized) && return
    ccall(library_symbol(:MPI_Init), Cint, (Ptr{Cvoid}, Ptr{Cvoid}), C_NULL, C_NULL)
    atexit(() -> Finalized() || Finalize())
    run_init_hooks()
    set_default_error_handler_return()
end

function Finalize()
    foreach(hook -> hook(), mpi_finalize_hooks)
    ccall(library_symbol(:MPI_Finalize), Cint, ())
end

Finalized() = mpi_flag(:MPI_Finalized)

function query(name::Symbol, comm::Comm)
    answer = Ref{Cint}()
    ccall(library_symbol(name), Cint, (MPI_Comm, Ptr{Cint}), comm.val, answer)
    return Int(answer[])
end

Comm_rank(comm::Comm) = query(:MPI_Comm_rank, comm)
Comm_size(comm::Comm) = query(:MPI_Comm_size, comm)

function Comm_split(comm::Comm, color::Integer, key::Integer)
    part = Ref{MPI_Comm}()
    ccall(library_symbol(:MPI_Comm_split), Cint, (MPI_Comm, Cint, Cint, Ptr{MPI_Comm}), comm.val, color, key, part)
    return Comm(part[])
end

end
