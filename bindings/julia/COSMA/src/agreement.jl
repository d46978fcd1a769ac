# How the ranks come to one answer: they fail together, and they compute it from the same values.

# Runs the local work that precedes a collective call. If that throws, this rank joins the call with its failure, so
# that the other ranks get an exception instead of waiting for ever.
function before_collective(work, handle::Handle)
    try
        return work()
    catch failure
        Lib.cosma_agree(handle.pointer, Lib.COSMA_ERROR_ARGUMENT, replace(sprint(showerror, failure), '\0' => ' '))
        rethrow()
    end
end

# Collective. Runs local work, and throws on every rank if it threw on any.
function all_or_none(work, handle::Handle)
    result = before_collective(work, handle)
    check(Lib.cosma_agree(handle, Lib.COSMA_SUCCESS, ""))
    return result
end

# Collective. Whether `is_so` on any rank. No matrix moves, so the cost hardly grows with the ranks. Settle failures
# first, with `all_or_none`: cosma_agree tells only of the lowest rank, whose `true` would hide them.
function on_any_rank(is_so::Bool, handle::Handle)
    status = Lib.cosma_agree(handle, is_so ? Lib.COSMA_ERROR_ARGUMENT : Lib.COSMA_SUCCESS, "")
    status == Lib.COSMA_ERROR_ARGUMENT || check(status)
    return status != Lib.COSMA_SUCCESS
end

# Collective. The ranks' vectors, end to end. Rank r gives counts[r + 1] numbers.
function join_numbers(own::Vector{Float64}, counts::Vector{Int}, handle::Handle)
    layout = slabs([1], counts; grid = Grid(1, length(counts); handle = handle))
    return vec(collect(DistMatrix(reshape(own, storage_size(layout)), layout)))
end

# Collective. What `work` gives on each rank, in the order of the ranks.
function all_gather(work, handle::Handle)
    words = before_collective(handle) do
        buffer = IOBuffer()
        serialize(buffer, work())
        bytes = take!(buffer)
        append!(bytes, zeros(UInt8, mod(-length(bytes), sizeof(UInt32))))
        Float64.(reinterpret(UInt32, bytes)) # the library moves only numbers, and these are exact
    end
    counts = Int.(join_numbers([Float64(length(words))], ones(Int, handle_size(handle)), handle))
    joined = UInt32.(join_numbers(words, counts, handle))
    return map(cumsum(counts), counts) do last, count
        deserialize(IOBuffer(collect(reinterpret(UInt8, joined[last-count+1:last]))))
    end
end

# Base's hash of a large array reads only some of its elements.
digest(array::AbstractArray{<:Number}, seed::UInt) = foldl((h, x) -> hash(x, h), array; init = hash(size(array), seed))
digest(value::Union{Number,AbstractRange{<:Number}}, seed::UInt) = hash(value, seed)
digest(::Any, seed::UInt) = seed

# Collective. Each rank reads only its own part of an ordinary operand, so copies that differ would blend unnoticed.
function check_same(handle::Handle, operands...)
    digests = all_gather(() -> foldr(digest, operands; init = UInt(0)), handle)
    other = findfirst(!isequal(digests[1]), digests)
    other === nothing && return nothing
    throw(COSMAError(:mismatch, "the ranks disagree: a number, array or index of rank $(other - 1) is not rank 0's. " *
                                "Pass the same on every rank, or distribute rank 0's"))
end
