# Products of distributed matrices.

c_gemm(::Type{Float32}) = Lib.cosma_sgemm
c_gemm(::Type{Float64}) = Lib.cosma_dgemm
c_gemm(::Type{ComplexF32}) = Lib.cosma_cgemm
c_gemm(::Type{ComplexF64}) = Lib.cosma_zgemm

function product_size(A::Operand, B::Operand)
    size(A, 2) == size(B, 1) || throw(DimensionMismatch("cannot multiply $(size(A)) by $(size(B))"))
    return (size(A, 1), size(B, 2))
end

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
