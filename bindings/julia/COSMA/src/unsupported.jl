# What a DistMatrix cannot do fails, and says what to do instead. Nothing collects a matrix unasked.

const advice = "Use collect(A) for the whole matrix on every rank, collect(A; root = 0) for it on one, " *
               "or local_array(A) for this rank's share."

Base.iterate(::Operand, state...) = throw(ArgumentError("the elements of a DistMatrix cannot be iterated. $advice"))

function advise_on_missing_method(io::IO, failure::MethodError, argument_types, keywords)
    involves(Kind) = any(T -> T isa Type && T <: Kind, argument_types)
    if involves(Structured)
        print(io, "\nA triangular or symmetric DistMatrix cannot do this. DistMatrix(A) makes a general one of it, ",
              "and cholesky(A) solves with a positive definite one.")
    elseif involves(Operand)
        print(io, "\nA DistMatrix cannot do this. ", advice)
    end
    return nothing
end
