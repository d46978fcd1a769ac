# Products of distributed matrices.

c_gemm(::Type{Float32}) = Lib.cosma_sgemm
c_gemm(::Type{Float64}) = Lib.cosma_dgemm
c_gemm(::Type{ComplexF32}) = Lib.cosma_cgemm
c_gemm(::Type{ComplexF64}) = Lib.cosma_zgemm

function product_size(A, B)
    size(A, 2) == size(B, 1) || throw(DimensionMismatch("cannot multiply $(size(A)) by $(size(B))"))
    return (size(A, 1), size(B, 2))
end

check_inner(A, B) = before_collective(() -> product_size(A, B), handle_of(A isa Operand ? A : B))

function check_product(C::DistMatrix, A::Operand, B::Operand)
    dims = product_size(A, B)
    size(C) == dims || throw(DimensionMismatch("the product is $dims, but C is $(size(C))"))
    check_input(A, C)
    return check_input(B, C)
end

"""
    mul!(C::DistMatrix, A, B, α = true, β = false)

Collective. `C = α A B + β C`, where `A` and `B` are distributed matrices of `C`'s element type, or their transposes or
adjoints, in any layouts of one handle. Neither is copied. `A * A'` and `A' * A` take about half the work.
"""
function LinearAlgebra.mul!(C::DistMatrix{T}, A::Operand, B::Operand, α::Number, β::Number) where {T}
    arguments = before_collective(handle_of(C)) do
        check_product(C, A, B)
        inputs = (c_arguments(parent(A))..., c_arguments(parent(B))...)
        (letter(A), letter(B), c_scalar(T, α), inputs..., c_scalar(T, β), c_arguments(C)...)
    end
    GC.@preserve A B C check(c_gemm(T)(handle_of(C), arguments...))
    return C
end

LinearAlgebra.mul!(C::DistMatrix, A::Operand, B::Operand) = mul!(C, A, B, true, false)

function Base.:*(A::Operand{T}, B::Operand) where {T}
    C = before_collective(handle_of(A)) do
        DistMatrix{T}(undef, default_layout(product_size(A, B), handle_of(A)))
    end
    return mul!(C, A, B)
end

# Collective. A product with an ordinary array, of which each rank takes its share.
function mixed_product(A, B)
    handle = handle_of(A isa Operand ? A : B)
    check_inner(A, B)
    T = stored_type(float(promote_type(eltype(A), eltype(B))))
    factors = map((A, B)) do X
        X isa Operand && return before_collective(() -> converted(T, X), handle)
        before_collective(() -> zeros(T, default_layout((size(X, 1), size(X, 2)), handle)), handle) .= X
    end
    return *(factors...)
end

Base.:*(A::Operand, B::AbstractMatrix) = mixed_product(A, B)
Base.:*(A::AbstractMatrix, B::Operand) = mixed_product(A, B)
Base.:*(A::Operand, x::AbstractVector) = vec(collect(mixed_product(A, x)))
Base.:*(x::Adjoint{<:Number,<:AbstractVector}, A::Operand) = conj(vec(collect(mixed_product(x, A))))'
Base.:*(x::Transpose{<:Number,<:AbstractVector}, A::Operand) = transpose(vec(collect(mixed_product(x, A))))

function LinearAlgebra.mul!(y::AbstractVector, A::Operand, x::AbstractVector, α::Number, β::Number)
    product = A * x
    length(y) == length(product) || throw(DimensionMismatch("y has $(length(y)) elements, not $(length(product))"))
    return iszero(β) ? y .= α .* product : y .= α .* product .+ β .* y
end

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
    a, b = parent(A), parent(B)
    a_is_b = a.memory === b.memory && whole_of(a.layout) === whole_of(b.layout) &&
             a.layout.offset == b.layout.offset && size(a) == size(b)
    return query_mul(eltype(C), C.layout, a.layout, b.layout; transa = letter(A), transb = letter(B), a_is_b = a_is_b)
end
