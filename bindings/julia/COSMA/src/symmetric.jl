# Products with a symmetric or Hermitian factor, and products of which one triangle is wanted. All are collective.

function symm!(C::DistMatrix{T}, side::Char, A::Mirrored, B::Operand, α::Number, β::Number) where {T}
    plain = B isa Transposed ? copy(B) : B # symm has no flag to transpose B
    return update!(A.letter == 'C' ? :hemm : :symm, C) do
        side == 'L' ? check_product(C, A, B) : check_product(C, B, A)
        (side, A.uplo, c_scalar(T, α), A.data, plain, c_scalar(T, β), C)
    end
end

LinearAlgebra.mul!(C::DistMatrix, A::Mirrored, B::Operand, α::Number, β::Number) = symm!(C, 'L', A, B, α, β)
LinearAlgebra.mul!(C::DistMatrix, B::Operand, A::Mirrored, α::Number, β::Number) = symm!(C, 'R', A, B, α, β)

for (Left, Right) in ((Mirrored, Operand), (Operand, Mirrored))
    @eval LinearAlgebra.mul!(C::DistMatrix, A::$Left, B::$Right) = mul!(C, A, B, true, false)
    @eval Base.:*(A::$Left, B::$Right) = new_product(A, B)
end

# `A` in the shape that a flag of BLAS gives it. The library checks the flag.
shaped(A::DistMatrix, trans::AbstractChar) = uppercase(trans) == 'N' ? A : transpose(A)

function rank_update!(name::Symbol, uplo, trans, (Alpha, α), factors::Tuple, (Beta, β), C::DistMatrix)
    return update!(name, C) do
        check_product(C, shaped(first(factors), trans), transpose(shaped(last(factors), trans)))
        (uplo, trans, c_scalar(Alpha, α), factors..., c_scalar(Beta, β), C)
    end
end

function BLAS.syrk!(uplo::AbstractChar, trans::AbstractChar, α::Number, A::DistMatrix, β::Number,
                    C::DistMatrix{T}) where {T}
    return rank_update!(:syrk, uplo, trans, T => α, (A,), T => β, C)
end

function BLAS.herk!(uplo::AbstractChar, trans::AbstractChar, α::Real, A::DistMatrix, β::Real,
                    C::DistMatrix{Complex{R}}) where {R}
    return rank_update!(:herk, uplo, trans, R => α, (A,), R => β, C)
end

function BLAS.syr2k!(uplo::AbstractChar, trans::AbstractChar, α::Number, A::DistMatrix, B::DistMatrix, β::Number,
                     C::DistMatrix{T}) where {T}
    return rank_update!(:syr2k, uplo, trans, T => α, (A, B), T => β, C)
end

function BLAS.her2k!(uplo::AbstractChar, trans::AbstractChar, α::Number, A::DistMatrix, B::DistMatrix, β::Real,
                     C::DistMatrix{Complex{R}}) where {R}
    return rank_update!(:her2k, uplo, trans, Complex{R} => α, (A, B), R => β, C)
end

@static if isdefined(BLAS, :gemmt!) # since Julia 1.11
    function BLAS.gemmt!(uplo::AbstractChar, transa::AbstractChar, transb::AbstractChar, α::Number, A::DistMatrix,
                         B::DistMatrix, β::Number, C::DistMatrix{T}) where {T}
        return update!(:gemmt, C) do
            check_product(C, shaped(A, transa), shaped(B, transb))
            (uplo, transa, transb, c_scalar(T, α), A, B, c_scalar(T, β), C)
        end
    end
end
