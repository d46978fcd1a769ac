# Calling the routines that the C ABI has once for each element type.

c_routine(name::Symbol, T::Type) = getfield(Lib, Symbol(:cosma_, "sdcz"[findfirst(==(T), element_types)], name))

# The pointer, leading dimension and layout by which the C ABI knows a matrix. The caller keeps the matrix alive.
function c_arguments(A::DistMatrix{T}) where {T}
    layout = Base.unsafe_convert(Lib.cosma_layout_t, A.layout)
    return isempty(A.memory) ? (Ptr{T}(C_NULL), 1, layout) : (pointer(A.memory), stride(A.memory, 2), layout)
end

c_arguments(flag::AbstractChar) = (Cchar(flag),)
c_arguments(other) = (other,)

# The C ABI takes real scalars by value and complex ones by address.
c_scalar(T::Type{<:Real}, value) = convert(T, value)
c_scalar(T::Type{<:Complex}, value) = Ref{T}(value)

function check_input(input::Operand, result::DistMatrix)
    if eltype(input) != eltype(result)
        throw(ArgumentError("the matrices must have one element type, not $(eltype(input)) and $(eltype(result)). " *
                            "Convert one, as in Float64.(A)"))
    end
    datatype(eltype(result))
    return nothing
end

# Collective. The status of a routine that writes `result`. `prepare` checks the sizes, and gives the arguments that
# follow the handle, with a DistMatrix for each pointer, leading dimension and layout.
function call_routine(prepare, name::Symbol, result::DistMatrix)
    given, arguments = before_collective(handle_of(result)) do
        prepared = collect(Any, prepare())
        foreach(x -> x isa DistMatrix && check_input(x, result), prepared)
        prepared, Any[part for x in prepared for part in c_arguments(x)]
    end
    return GC.@preserve given c_routine(name, eltype(result))(handle_of(result), arguments...)
end

# Collective. As `call_routine`, but throws if it fails, and gives `result`.
update!(prepare, name::Symbol, result::DistMatrix) = (check(call_routine(prepare, name, result)); result)

# Collective. Runs a routine of LAPACK on `A` in place, and gives its `info`: 0, or the order of the minor that failed.
function lapack!(name::Symbol, A::DistMatrix, flags::Char...)
    info = Ref{Int64}(0)
    status = call_routine(() -> (flags..., A, info), name, A)
    status in (Lib.COSMA_ERROR_NOT_POSITIVE_DEFINITE, Lib.COSMA_ERROR_SINGULAR) || check(status)
    return Int(info[])
end
