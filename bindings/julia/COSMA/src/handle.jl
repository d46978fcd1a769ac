# Handles: a communicator, with its options and the figures of its last call.

# Something that the C ABI allocated, held in the field `pointer`, which `close` clears.
abstract type Resource end

Base.isopen(resource::Resource) = resource.pointer != C_NULL

# Resources go to ccall as themselves, so that they outlive the call.
function Base.unsafe_convert(::Type{Ptr{T}}, resource::Resource) where {T}
    isopen(resource) || throw(ArgumentError("this $(nameof(typeof(resource))) is closed"))
    return resource.pointer::Ptr{T}
end

function destroy!(call, resource::Resource)
    pointer = Ref(resource.pointer)
    resource.pointer = C_NULL
    return check(call(pointer))
end

function Base.deepcopy_internal(resource::Resource, ::IdDict)
    return resource # a second owner of the pointer would use it after it is freed
end

function Base.show(io::IO, resource::Resource)
    return print(io, nameof(typeof(resource)), "(", isopen(resource) ? describe(resource) : "closed", ")")
end

"""
    Handle()
    Handle(comm)

Collective. COSMA's state for a communicator: an `MPI.Comm` of MPI.jl, or the integer that stands for one in Fortran.
`Handle()` spans all ranks, and starts MPI if nothing has.

`close(handle)` frees it and is collective too, so garbage collection never does. The end of MPI frees what is left.
"""
mutable struct Handle <: Resource
    pointer::Lib.cosma_handle_t

    Handle(comm) = new(output(Lib.cosma_create_f, Lib.cosma_handle_t, fortran_comm(comm)))
end

function Handle()
    start_mpi()
    return Handle(mpi_constants().world)
end

Base.close(handle::Handle) = destroy!(Lib.cosma_destroy, handle)

describe(handle::Handle) = "rank $(handle_rank(handle)) of $(handle_size(handle))"

const world = Ref{Union{Nothing,Handle}}(nothing)

"""
    world_handle()

The handle of all ranks, which functions use unless given another. The first call is collective.
"""
function world_handle()
    if world[] === nothing || !isopen(world[])
        world[] = Handle()
    end
    return world[]::Handle
end

"""
    handle_rank(handle = world_handle())

This process's rank, from 0.
"""
handle_rank(handle::Handle = world_handle()) = Int(output(Lib.cosma_get_rank, Cint, handle))

"""
    handle_size(handle = world_handle())

The number of ranks.
"""
handle_size(handle::Handle = world_handle()) = Int(output(Lib.cosma_get_rank_count, Cint, handle))

const named_options =
    (transport = Lib.cosma_transport_t, algorithm = Lib.cosma_algorithm_t, objective = Lib.cosma_objective_t)
const boolean_options = (:overlap, :log, :shared_memory)

function encode_option(name::Symbol, value)
    haskey(named_options, name) && return Int64(constant(named_options[name], value))
    if name in boolean_options
        value isa Bool && return Int64(value)
    else
        value === :auto && return Lib.COSMA_AUTO
        value === :unlimited && name === :memory_limit && return Lib.COSMA_UNLIMITED
        value isa Real && isinteger(value) && value >= 0 && return Int64(value)
    end
    throw(ArgumentError("$(repr(value)) is not a value of the option $name"))
end

function decode_option(name::Symbol, value::Int64)
    haskey(named_options, name) && return short_name(named_options[name](value))
    name in boolean_options && return value != 0
    return value == Lib.COSMA_AUTO ? :auto : value == Lib.COSMA_UNLIMITED ? :unlimited : value
end

"""
    set_option!(handle, name, value)

Set an option. All ranks must hold the same options at the next collective call.

| `name`              | `value`                                            |
|:--------------------|:---------------------------------------------------|
| `:memory_limit`     | bytes of workspace a rank, `:auto` or `:unlimited` |
| `:transport`        | `:two_sided` or `:one_sided`                       |
| `:overlap`, `:log`  | `true` or `false`                                  |
| `:shared_memory`    | `true` or `false`                                  |
| `:algorithm`        | `:auto`, `:summa`, `Symbol("2.5d")` or `:carma`    |
| `:objective`        | `:time` or `:volume`                               |
| `:max_idle_percent` | 0 to 100, or `:auto`                               |
"""
function set_option!(handle::Handle, name::Symbol, value)
    check(Lib.cosma_set_option(handle, constant(Lib.cosma_option_t, name), encode_option(name, value)))
    return handle
end

"""
    get_option(handle, name)

Read an option, in the form that [`set_option!`](@ref) takes.
"""
function get_option(handle::Handle, name::Symbol)
    return decode_option(name, output(Lib.cosma_get_option, Int64, handle, constant(Lib.cosma_option_t, name)))
end

function gather_statistics(read)
    keys = instances(Lib.cosma_statistic_t)
    return NamedTuple{map(short_name, keys)}(map(read, keys))
end

"""
    statistics(handle = world_handle())

Figures of the last multiply or redistribution, as a named tuple. `grid_m`, `grid_n`, `grid_k`, `ranks_used`, `rounds`,
`nodes`, `workspace_bytes` and `symmetric` are the same on all ranks; `bytes_sent`, `bytes_received`,
`network_bytes_sent`, `network_bytes_received`, `flops` and `nanoseconds`
are this rank's own.
"""
function statistics(handle::Handle = world_handle())
    return gather_statistics(key -> output(Lib.cosma_get_statistic, Int64, handle, key))
end

"""
    release_workspace!(handle = world_handle())

Collective. Free the workspace and the plans that the handle keeps between calls.
"""
release_workspace!(handle::Handle = world_handle()) = check(Lib.cosma_release_workspace(handle))
