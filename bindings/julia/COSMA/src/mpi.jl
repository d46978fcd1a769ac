# The little of MPI that the package needs, called in the MPI that libcosma loaded.

const MPI_JL = Base.PkgId(Base.UUID("da04e1cc-30fd-572f-bb4f-1f8673147195"), "MPI")

function mpi_flag(query::Symbol)
    flag = Ref{Cint}(0)
    ccall(library_symbol(query), Cint, (Ptr{Cint},), flag)
    return flag[] != 0
end

function mpi_version()
    text = zeros(UInt8, 8192) # the largest MPI_MAX_LIBRARY_VERSION_STRING in use
    ccall(library_symbol(:MPI_Get_library_version), Cint, (Ptr{UInt8}, Ptr{Cint}), text, Ref{Cint}())
    return first_line(String(text))
end

first_line(text) = first(split(text, ('\n', '\0')))

# MPI_COMM_WORLD as Fortran sees it, and MPI_THREAD_SERIALIZED: the standard fixes neither.
function mpi_constants()
    version = mpi_version()
    dlsym_e(library[], :ompi_mpi_comm_world) != C_NULL && return (world = 0, serialized = 2)
    occursin(r"MPICH|MVAPICH|Intel", version) && return (world = 0x44000000, serialized = 2)
    error("COSMA does not know how to start \"$version\"; start it with MPI.jl and pass the communicator to Handle")
end

# MPI_Finalize waits for all ranks, so a rank that has failed must skip it; the launcher then ends the job.
# Julia passes the exit code from 1.9 on. Before that, an uncaught exception is the only sign of failure.
function finalize_mpi(exit_code = is_unwinding() ? 1 : 0)
    exit_code == 0 && !mpi_flag(:MPI_Finalized) && ccall(library_symbol(:MPI_Finalize), Cint, ())
    return nothing
end

is_unwinding() = !isempty(isdefined(Base, :current_exceptions) ? Base.current_exceptions() : Base.catch_stack())

function start_mpi()
    mpi_jl = get(Base.loaded_modules, MPI_JL, nothing)
    mpi_jl === nothing || Base.invokelatest(check_same_mpi, mpi_jl)
    mpi_flag(:MPI_Initialized) && return nothing
    if mpi_jl !== nothing
        Base.invokelatest(() -> mpi_jl.Init())
        return nothing
    end
    failure = ccall(library_symbol(:MPI_Init_thread), Cint, (Ptr{Cvoid}, Ptr{Cvoid}, Cint, Ptr{Cint}),
        C_NULL, C_NULL, mpi_constants().serialized, Ref{Cint}())
    failure == 0 || error("MPI_Init_thread failed with code $failure")
    atexit(finalize_mpi)
    push!(Base.package_callbacks, complete_mpi_jl)
    return nothing
end

# MPI.Init() skips its own set-up when MPI is running already, so that is done here if MPI.jl is loaded after the start.
function complete_mpi_jl(package::Base.PkgId)
    (package == MPI_JL && !mpi_flag(:MPI_Finalized)) || return nothing
    mpi_jl = Base.root_module(package)
    Base.invokelatest() do
        uses_same_mpi(mpi_jl) || return # then its MPI is not running yet
        mpi_jl.run_init_hooks()
        mpi_jl.set_default_error_handler_return()
        atexit((exit_code = is_unwinding() ? 1 : 0) -> exit_code == 0 && !mpi_jl.Finalized() && mpi_jl.Finalize())
    end
    return nothing
end

uses_same_mpi(mpi_jl::Module) = first_line(mpi_jl.Get_library_version()) == mpi_version()

function check_same_mpi(mpi_jl::Module)
    uses_same_mpi(mpi_jl) && return nothing
    theirs = first_line(mpi_jl.Get_library_version())
    throw(ArgumentError("MPI.jl uses \"$theirs\", but libcosma uses \"$(mpi_version())\"; " *
                        "select the latter with MPIPreferences.use_system_binary()"))
end

fortran_comm(comm::Integer) = comm

# MPI.jl is recognised by name, so that it need not be a dependency.
function fortran_comm(comm)
    mpi_jl = parentmodule(typeof(comm))
    if nameof(mpi_jl) !== :MPI || nameof(typeof(comm)) !== :Comm
        throw(ArgumentError("expected an MPI.Comm or a Fortran communicator, got a $(typeof(comm))"))
    end
    check_same_mpi(mpi_jl)
    if !mpi_flag(:MPI_Initialized) || mpi_flag(:MPI_Finalized) # some MPIs would abort in the conversion
        throw(COSMAError(:mpi_not_running, "MPI is not running: call MPI.Init() first, and MPI.Finalize() last"))
    end
    # Where communicators are integers, they are the same in Fortran, and the conversion may be only a macro.
    return comm.val isa Cint ? comm.val : mpi_jl.API.MPI_Comm_c2f(comm.val)
end
