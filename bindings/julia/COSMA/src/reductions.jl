# Sums, norms and comparisons. Every rank combines the same partial results in the same order, so all get one answer.

# Collective. `summary` of each piece of a matrix that is not empty, combined by `op`.
function reduce_pieces(summary, op, A::DistMatrix)
    partials = all_gather(handle_of(A)) do
        shares = windows(A)
        isempty(shares) && return nothing
        (corner = index_in(shares[1], 1, 1), value = mapreduce(s -> summary(held(A, s)), op, shares))
    end
    # In a replicated layout, ranks whose shares start at the same element hold copies.
    return mapreduce(partial -> partial.value, op, unique(partial -> partial.corner, filter(!isnothing, partials)))
end

function reduce_pieces(summary, op, A::Transposed)
    return reduce_pieces(elements -> summary(A.letter == 'C' ? elements' : transpose(elements)), op, A.parent)
end

# A rank's elements are not consecutive, so their order must not matter.
const commutative = (+, *, min, max, &, |, xor, hypot, Base.add_sum, Base.mul_prod)

function Base.mapreduce(f, op, A::Operand; dims = :, init = nothing)
    if !(op in commutative)
        throw(ArgumentError("a DistMatrix is reduced in no fixed order, so by +, *, min, max, &, |, xor or hypot, " *
                            "not by $op. Use collect(A) if the whole matrix fits on every rank"))
    end
    start = init === nothing ? NamedTuple() : (init = init,)
    if dims isa Colon
        isempty(A) && return mapreduce(f, op, Matrix{eltype(A)}(undef, size(A)); start...)
        total = reduce_pieces(elements -> mapreduce(f, op, elements), op, A)
        return init === nothing ? total : op(init, total)
    end
    dims in (1, 2) || throw(ArgumentError("dims must be 1, 2 or :, not $dims"))
    return map_uncut(elements -> mapreduce(f, op, elements; dims = dims, start...), A, dims, 1)
end

for (name, op) in (:sum => Base.add_sum, :prod => Base.mul_prod, :maximum => max, :minimum => min)
    @eval Base.$name(f, A::Operand; options...) = mapreduce(f, $op, A; options...)
end

Base.any(f, A::Operand; dims = :) = mapreduce(x -> f(x)::Bool, |, A; dims = dims, init = false)
Base.all(f, A::Operand; dims = :) = mapreduce(x -> f(x)::Bool, &, A; dims = dims, init = true)
Base.count(f, A::Operand; dims = :) = mapreduce(x -> Int(f(x)::Bool), +, A; dims = dims, init = 0)
Base.extrema(f, A::Operand) = (minimum(f, A), maximum(f, A))
Statistics.mean(f, A::Operand; dims = :) = sum(f, A; dims = dims) / (dims isa Colon ? length(A) : size(A, dims))

for name in (:sum, :prod, :maximum, :minimum, :any, :all, :count, :extrema)
    @eval Base.$name(A::Operand; options...) = $name(identity, A; options...)
end

Statistics.mean(A::Operand; dims = :) = mean(identity, A; dims = dims)

Base.in(value, A::Operand) = (check_same(handle_of(A), value); any(==(value), A))
Base.iszero(A::Operand) = all(iszero, A)

function LinearAlgebra.norm(A::Operand, p::Real = 2)
    isempty(A) && return norm(eltype(A)[], p)
    return reduce_pieces(elements -> norm(elements, p), p == 0 ? (+) : (x, y) -> norm([x, y], p), A)
end

function LinearAlgebra.opnorm(A::Operand, p::Real = 2)
    p in (1, Inf) || throw(ArgumentError("opnorm of a DistMatrix needs p = 1 or Inf; norm(A) is the Frobenius norm"))
    return isempty(A) ? norm(A) : maximum(sum(abs, A; dims = p == 1 ? 1 : 2))
end

for (Left, Right) in matrix_pairs
    @eval begin
        Base.:(==)(A::$Left, B::$Right) = size(A) == size(B) && all(A .== B)
        Base.isequal(A::$Left, B::$Right) = size(A) == size(B) && all(isequal.(A, B))
        Base.isapprox(A::$Left, B::$Right; options...) = are_close(A, B; options...)
        LinearAlgebra.dot(A::$Left, B::$Right) = (check_sizes(A, B); sum(dot.(A, B)))
    end
end

# Equal matrices may differ in everything that a rank can see alone, except their size.
Base.hash(A::Operand, seed::UInt) = hash(size(A), seed)

# As for arrays: by norms, or element by element if those are not finite.
function are_close(A, B; atol::Real = 0, rtol::Real = Base.rtoldefault(eltype(A), eltype(B), atol),
                   nans::Bool = false, norm::Function = norm)
    distance = norm(A - B)
    isfinite(distance) && return distance <= max(atol, rtol * max(norm(A), norm(B)))
    return all(isapprox.(A, B; atol = atol, rtol = rtol, nans = nans))
end

LinearAlgebra.issymmetric(A::Operand) = parent(A) == transpose(parent(A))
LinearAlgebra.ishermitian(A::Operand) = parent(A) == parent(A)'
