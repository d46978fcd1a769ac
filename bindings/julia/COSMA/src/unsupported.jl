# What a DistMatrix cannot do fails, and says what to do instead. Nothing collects a matrix unasked.

const advice = "Use collect(A) for the whole matrix on every rank, collect(A; root = 0) for it on one, " *
               "or local_array(A) for this rank's share."

Base.iterate(::Operand, state...) = throw(ArgumentError("the elements of a DistMatrix cannot be iterated. $advice"))

function advise_on_missing_method(io::IO, failure::MethodError, argument_types, keywords)
    any(T -> T isa Type && T <: Operand, argument_types) && print(io, "\nA DistMatrix cannot do this. ", advice)
    return nothing
end
