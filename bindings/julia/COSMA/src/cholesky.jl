# Cholesky's factorization, and what follows from it.

struct DistCholesky{T,M<:DistMatrix{T}}
    factors::M
    uplo::Char
    info::Int # 0, the order of the first minor that is not positive definite, or -1 if the matrix is not Hermitian
end

"""
    cholesky(A; check = true)
    cholesky!(A; check = true)

Collective. The factorization of a positive definite distributed matrix, or of a `Symmetric` or `Hermitian` view of one.
`cholesky!` overwrites one triangle of `A`. The result has the factors `L` and `U`, and takes `\\`, `/`, `ldiv!`,
`rdiv!`, `inv`, `det` and `logdet`.

If there is no factor, all ranks throw a `PosDefException`. With `check = false`, ask `issuccess` instead: it is then
using the result that throws.
"""
LinearAlgebra.cholesky(A::Operand; check::Bool = true) = cholesky!(working_copy(A); check = check)
LinearAlgebra.cholesky(A::Mirrored; check::Bool = true) = cholesky!(rewrap(A, working_copy(A.data)); check = check)

# Not `ishermitian`: unlike that of ordinary matrices, `A' * A` may round its two triangles differently.
is_nearly_hermitian(A::DistMatrix{T}) where {T} = norm(A - A', Inf) <= 100eps(real(float(T))) * norm(A, Inf)

function LinearAlgebra.cholesky!(A::DistMatrix; check::Bool = true)
    check_square(A)
    return factor!(A, 'U', is_nearly_hermitian(A), check)
end

function LinearAlgebra.cholesky!(A::Mirrored{T}; check::Bool = true) where {T}
    return factor!(A.data, A.uplo, T <: Real || A.letter == 'C' || is_nearly_hermitian(DistMatrix(A)), check)
end

function factor!(A::DistMatrix, uplo::Char, is_hermitian::Bool, must_succeed::Bool)
    F = DistCholesky(A, uplo, is_hermitian ? lapack!(:potrf, A, uplo) : -1)
    return must_succeed ? successful(F) : F
end

successful(F::DistCholesky) = issuccess(F) ? F : throw(PosDefException(F.info))

LinearAlgebra.issuccess(F::DistCholesky) = F.info == 0
LinearAlgebra.isposdef(F::DistCholesky) = issuccess(F)
LinearAlgebra.isposdef(A::Mirrored) = issuccess(cholesky(A; check = false))
LinearAlgebra.isposdef(A::Operand) = size(A, 1) == size(A, 2) && issuccess(cholesky(A; check = false))

function Base.getproperty(F::DistCholesky, name::Symbol)
    name in (:L, :U, :UL) || return getfield(F, name)
    stored = Triangular(F.factors, F.uplo, 'N')
    return name in (:UL, Symbol(F.uplo)) ? stored : stored'
end

Base.propertynames(::DistCholesky, private::Bool = false) = (:L, :U, :UL, (private ? fieldnames(DistCholesky) : ())...)
Base.iterate(F::DistCholesky, state...) = iterate((F.L, F.U), state...)
Base.size(F::DistCholesky, dimension::Integer...) = size(F.factors, dimension...)
Base.eltype(::Type{<:DistCholesky{T}}) where {T} = T
Base.adjoint(F::DistCholesky) = F
Base.show(io::IO, F::DistCholesky) = print(io, issuccess(F) ? "" : "failed ", "Cholesky factorization of ", F.factors)

handle_of(F::DistCholesky) = handle_of(F.factors)
converted(T::Type, F::DistCholesky) = DistCholesky(converted(T, F.factors), F.uplo, F.info)

function LinearAlgebra.ldiv!(F::DistCholesky, B::DistMatrix)
    return update!(:potrs, B) do
        product_size(successful(F), B)
        (F.uplo, F.factors, B)
    end
end

# B inv(L U) = B inv(U) inv(L)
function LinearAlgebra.rdiv!(B::DistMatrix, F::DistCholesky)
    return apply_triangle!(:trsm, 'R', F.L, apply_triangle!(:trsm, 'R', successful(F).U, B))
end

LinearAlgebra.ldiv!(X::DistMatrix, A::Union{Triangular,DistCholesky}, B::Operand) = ldiv!(A, copyto!(X, B))

Base.:\(F::DistCholesky, B::Operand) = ldiv!(F, working_copy(B))
Base.:/(B::Operand, F::DistCholesky) = rdiv!(working_copy(B), F)

function Base.inv(F::DistCholesky)
    inverse = triangle_of(successful(F).factors, F.uplo)
    check_regular(lapack!(:potri, inverse, F.uplo))
    return DistMatrix(Hermitian(inverse, Symbol(F.uplo)))
end

LinearAlgebra.det(F::DistCholesky) = prod(abs2.(diag(successful(F).factors)))
LinearAlgebra.logdet(F::DistCholesky) = 2sum(log.(real.(diag(successful(F).factors))))
