# Products of distributed matrices.

function product_size(A, B)
    size(A, 2) == size(B, 1) || throw(DimensionMismatch("cannot multiply $(size(A)) by $(size(B))"))
    return (size(A, 1), size(B, 2))
end

check_inner(A, B) = before_collective(() -> product_size(A, B), handle_of(A, B))

function check_product(C::DistMatrix, A, B)
    dims = product_size(A, B)
    size(C) == dims || throw(DimensionMismatch("the product is $dims, but C is $(size(C))"))
    return nothing
end

"""
    mul!(C::DistMatrix, A, B, α = true, β = false)

Collective. `C = α A B + β C`, where `A` and `B` are distributed matrices of `C`'s element type, or their transposes or
adjoints, in any layouts of one handle. Neither is copied. `A * A'` and `A' * A` take about half the work.
"""
function LinearAlgebra.mul!(C::DistMatrix{T}, A::Operand, B::Operand, α::Number, β::Number) where {T}
    return update!(:gemm, C) do
        check_product(C, A, B)
        (letter(A), letter(B), c_scalar(T, α), parent(A), parent(B), c_scalar(T, β), C)
    end
end

LinearAlgebra.mul!(C::DistMatrix, A::Operand, B::Operand) = mul!(C, A, B, true, false)

function new_product(A, B)
    C = before_collective(handle_of(A)) do
        DistMatrix{eltype(A)}(undef, default_layout(product_size(A, B), handle_of(A)))
    end
    return mul!(C, A, B)
end

Base.:*(A::Operand, B::Operand) = new_product(A, B)

function Base.:^(A::Operand, power::Integer)
    check_square(A)
    power >= 0 || throw(DomainError(power, "a DistMatrix cannot be inverted. $advice"))
    power <= 1 && return power == 0 ? one(A) : +A
    half = power < 4 ? A : A^(power ÷ 2)
    return isodd(power) ? half * half * A : half * half
end

"""
    query_mul(C, A, B)
    query_mul(T, layout_c, layout_a, layout_b; transa = 'N', transb = 'N', a_is_b = false)

The [`statistics`](@ref) that `mul!(C, A, B)` would give, without running it. The second form needs no matrices.
"""
function query_mul(T::Type, c::Layout, a::Layout, b::Layout;
                   transa::Char = 'N', transb::Char = 'N', a_is_b::Bool = false)
    problem = (c.handle, datatype(T), transa, transb, a, b, c, a_is_b)
    return gather_statistics(key -> output(Lib.cosma_query_gemm, Int64, problem..., key))
end

function query_mul(C::DistMatrix, A::Operand, B::Operand)
    check_product(C, A, B)
    foreach(X -> check_input(X, C), (A, B))
    a, b = parent(A), parent(B)
    a_is_b = a.memory === b.memory && whole_of(a.layout) === whole_of(b.layout) &&
             a.layout.offset == b.layout.offset && size(a) == size(b)
    return query_mul(eltype(C), C.layout, a.layout, b.layout; transa = letter(A), transb = letter(B), a_is_b = a_is_b)
end
