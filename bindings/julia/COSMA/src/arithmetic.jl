# Sums, scalings and the like, which are broadcasts, and the parts of a matrix around its diagonal.

# The signatures of a function of two matrices, of which at least one is distributed.
const matrix_pairs = ((Operand, Operand), (Operand, AbstractMatrix), (AbstractMatrix, Operand))

for op in (:+, :-), (Left, Right) in matrix_pairs
    @eval function Base.$op(A::$Left, B::$Right)
        check_sizes(A, B)
        return broadcast($op, A, B)
    end
end

for f in (:+, :-, :conj, :real, :imag, :float, :complex)
    @eval Base.$f(A::Operand) = broadcast($f, A)
end

Base.:*(α::Number, A::Operand) = α .* A
Base.:*(A::Operand, α::Number) = A .* α
Base.:/(A::Operand, α::Number) = A ./ α
Base.:\(α::Number, A::Operand) = α .\ A
Base.:*(D::Diagonal, A::Operand) = (check_inner(D, A); D.diag .* A)
Base.:*(A::Operand, D::Diagonal) = (check_inner(A, D); A .* transpose(D.diag))
Base.:*(J::UniformScaling, A::Operand) = J.λ * A
Base.:*(A::Operand, J::UniformScaling) = A * J.λ

LinearAlgebra.lmul!(α::Number, A::DistMatrix) = A .= α .* A
LinearAlgebra.rmul!(A::DistMatrix, α::Number) = A .= A .* α
LinearAlgebra.axpy!(α::Number, A::Operand, B::DistMatrix) = axpby!(α, A, true, B)

Base.zero(A::Operand) = zeros(eltype(A), result_layout(A))
Base.one(A::Operand) = zero(A) + I

# Collective. The matrix of `f(A[i, j], j - i)`.
map_diagonals(f, A::Operand) = broadcast((a, i, j) -> f(a, j - i), A, axes(A, 1), transpose(axes(A, 2)))

LinearAlgebra.triu(A::Operand, k::Integer = 0) = map_diagonals((a, diagonal) -> diagonal >= k ? a : zero(a), A)
LinearAlgebra.tril(A::Operand, k::Integer = 0) = map_diagonals((a, diagonal) -> diagonal <= k ? a : zero(a), A)

check_square(A::Operand) = before_collective(() -> LinearAlgebra.checksquare(A), handle_of(A))

function Base.:+(A::Operand, J::UniformScaling)
    check_square(A)
    check_same(handle_of(A), J.λ)
    return map_diagonals((a, diagonal) -> a + (diagonal == 0 ? J.λ : zero(J.λ)), A)
end

Base.:+(J::UniformScaling, A::Operand) = A + J
Base.:-(A::Operand, J::UniformScaling) = A + (-J)
Base.:-(J::UniformScaling, A::Operand) = -A + J

# The elements of diagonal k that this rank holds: their rows in the matrix, and their places in the local array.
function held_diagonal(A::DistMatrix, k::Integer = 0)
    rows, places = Int[], CartesianIndex{2}[]
    for share in pieces(A)
        array_col = Dict(zip(share.cols, share.array_cols))
        for (row, array_row) in zip(share.rows, share.array_rows)
            haskey(array_col, row + k) || continue
            push!(rows, row)
            push!(places, CartesianIndex(array_row, array_col[row+k]))
        end
    end
    return rows, places
end

function LinearAlgebra.diag(A::DistMatrix{T}, k::Integer = 0) where {T}
    top, left = max(-k, 0), max(k, 0)
    found = all_gather(handle_of(A)) do
        rows, places = held_diagonal(A, k)
        rows .- top, local_array(A)[places]
    end
    diagonal = zeros(T, max(min(size(A, 1) - top, size(A, 2) - left), 0))
    for (places, values) in found
        diagonal[places] = values
    end
    return diagonal
end

LinearAlgebra.diag(A::Transposed, k::Integer = 0) = map(A.letter == 'C' ? conj : identity, diag(A.parent, -k))
LinearAlgebra.tr(A::Operand) = (check_square(A); sum(diag(A)))
