# Products and solves with an ordinary array, of which each rank takes its share. All are collective.

const Factor = Union{Operand,Structured}
const Divisor = Union{Triangular,DistCholesky}
const RowVector = Union{Adjoint{<:Number,<:AbstractVector},Transpose{<:Number,<:AbstractVector}}

# `op(A, B)`, with both distributed and of one element type.
function mixed(op, A, B)
    handle = handle_of(A, B)
    check_inner(A, B)
    T = stored_type(float(promote_type(eltype(A), eltype(B))))
    operands = map((A, B)) do X
        X isa AbstractArray || return before_collective(() -> converted(T, X), handle)
        before_collective(() -> zeros(T, default_layout((size(X, 1), size(X, 2)), handle)), handle) .= X
    end
    return op(operands...)
end

row_like(::Adjoint, row::DistMatrix) = conj(vec(collect(row)))'
row_like(::Transpose, row::DistMatrix) = transpose(vec(collect(row)))

for (left, right, Distributed) in ((:*, :*, Factor), (:\, :/, Divisor))
    @eval begin
        Base.$left(A::$Distributed, B::AbstractMatrix) = mixed($left, A, B)
        Base.$left(A::$Distributed, x::AbstractVector) = vec(collect(mixed($left, A, x)))
        Base.$right(B::AbstractMatrix, A::$Distributed) = mixed($right, B, A)
        Base.$right(x::RowVector, A::$Distributed) = row_like(x, mixed($right, x, A))
    end
end

function LinearAlgebra.mul!(y::AbstractVector, A::Factor, x::AbstractVector, α::Number, β::Number)
    product = A * x
    length(y) == length(product) || throw(DimensionMismatch("y has $(length(y)) elements, not $(length(product))"))
    return iszero(β) ? y .= α .* product : y .= α .* product .+ β .* y
end

LinearAlgebra.lmul!(A::Triangular, x::AbstractVector) = x .= A * x
LinearAlgebra.ldiv!(A::Divisor, x::AbstractVector) = x .= A \ x
