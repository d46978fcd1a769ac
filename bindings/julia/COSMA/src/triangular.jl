# Multiplying by a triangular matrix, solving with it, and inverting it. All are collective.

function apply_triangle!(name::Symbol, side::Char, A::Triangular, B::DistMatrix{T}) where {T}
    return update!(name, B) do
        side == 'L' ? product_size(A, B) : product_size(B, A)
        (side, stored_uplo(A), letter(A.data), A.diag, c_scalar(T, 1), parent(A.data), B)
    end
end

check_regular(info::Integer) = info == 0 || throw(SingularException(info))

# Where the first zero on the diagonal is, or 0. The ranks compare places only if there is one.
function first_zero(A::DistMatrix)
    handle = handle_of(A)
    own = all_or_none(handle) do
        rows, places = held_diagonal(A)
        reduce(min, rows[iszero.(local_array(A)[places])]; init = Inf)
    end
    on_any_rank(isfinite(own), handle) || return 0
    return Int(minimum(join_numbers([own], ones(Int, handle_size(handle)), handle)))
end

# trsm does not look for zeros on the diagonal.
function substitute!(side::Char, A::Triangular, B::DistMatrix)
    A.diag == 'U' || check_regular(first_zero(parent(A.data)))
    return apply_triangle!(:trsm, side, A, B)
end

LinearAlgebra.lmul!(A::Triangular, B::DistMatrix) = apply_triangle!(:trmm, 'L', A, B)
LinearAlgebra.rmul!(B::DistMatrix, A::Triangular) = apply_triangle!(:trmm, 'R', A, B)
LinearAlgebra.ldiv!(A::Triangular, B::DistMatrix) = substitute!('L', A, B)
LinearAlgebra.rdiv!(B::DistMatrix, A::Triangular) = substitute!('R', A, B)

Base.:*(A::Triangular, B::Operand) = lmul!(A, working_copy(B))
Base.:*(B::Operand, A::Triangular) = rmul!(working_copy(B), A)
Base.:\(A::Triangular, B::Operand) = ldiv!(A, working_copy(B))
Base.:/(B::Operand, A::Triangular) = rdiv!(working_copy(B), A)
Base.:\(A::Triangular, B::Structured) = with_shared_triangle(ldiv!(A, DistMatrix(B)), A, B)
Base.:/(B::Structured, A::Triangular) = with_shared_triangle(rdiv!(DistMatrix(B), A), A, B)

LinearAlgebra.mul!(C::DistMatrix, A::Triangular, B::Operand) = lmul!(A, copyto!(C, B))
LinearAlgebra.mul!(C::DistMatrix, B::Operand, A::Triangular) = rmul!(copyto!(C, B), A)

function Base.inv(A::Triangular)
    inverse = DistMatrix(A)
    check_regular(lapack!(:trtri, inverse, A.uplo, A.diag))
    return rewrap(A, inverse)
end

LinearAlgebra.diag(A::Triangular{T}) where {T} = A.diag == 'U' ? ones(T, size(A, 1)) : diag(A.data)
LinearAlgebra.det(A::Triangular) = prod(diag(A))
LinearAlgebra.logdet(A::Triangular) = logdet(Diagonal(diag(A)))
