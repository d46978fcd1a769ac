# Statuses as exceptions.

"""
    COSMAError(status, message)

A failure that the library reports. `status` is a `Symbol`: `:argument`, `:mismatch`, `:out_of_memory`, `:memory_limit`,
`:overflow`, `:environment`, `:mpi_not_running`, `:mpi`, `:internal` or `:no_lapack`.
"""
struct COSMAError <: Exception
    status::Symbol
    message::String
end

Base.showerror(io::IO, error::COSMAError) = print(io, "COSMAError: ", error.message)

function check(status::Lib.cosma_status_t)
    status == Lib.COSMA_SUCCESS && return nothing
    cause = unsafe_string(Lib.cosma_last_error(C_NULL))
    throw(COSMAError(short_name(status), "$(unsafe_string(Lib.cosma_status_string(status))): $cause"))
end

# Calls a function of the C ABI whose last arguments are outputs of the given types, and returns those.
function outputs(call, types::Tuple, inputs...)
    results = map(T -> Ref{T}(), types)
    check(call(inputs..., results...))
    return map(getindex, results)
end

output(call, T::Type, inputs...) = outputs(call, (T,), inputs...)[1]
