# Matrices of which one triangle is stored. LinearAlgebra's own wrappers take only an AbstractMatrix, so for a
# distributed matrix their constructors give these. Wrapping is local, and copies nothing.

struct Triangular{T,M<:Operand{T}}
    data::M
    uplo::Char # of `data`, which may be a transpose
    diag::Char # 'U' for a unit diagonal, else 'N'
end

struct Mirrored{T,M<:DistMatrix{T}}
    data::M
    uplo::Char
    letter::Char # how the other triangle follows: 'T' if symmetric or real, 'C' if Hermitian
end

const Structured{T} = Union{Triangular{T},Mirrored{T}}

opposite(uplo::Char) = uplo == 'U' ? 'L' : 'U'

# The triangle that holds the elements in memory.
stored_uplo(A::Triangular) = A.data isa Transposed ? opposite(A.uplo) : A.uplo

const triangle_names = Dict(('U', 'N') => :UpperTriangular, ('U', 'U') => :UnitUpperTriangular,
                            ('L', 'N') => :LowerTriangular, ('L', 'U') => :UnitLowerTriangular)

for ((uplo, diag), name) in triangle_names
    @eval LinearAlgebra.$name(A::Operand) = (LinearAlgebra.checksquare(A); Triangular(A, $uplo, $diag))
end

function mirrored(A::Operand{T}, uplo::Symbol, letter::Char) where {T}
    LinearAlgebra.checksquare(A)
    uplo in (:U, :L) || throw(ArgumentError("uplo must be :U or :L, not $(repr(uplo))"))
    data, is_upper = A isa Transposed ? (flip(A, letter), uplo == :L) : (A, uplo == :U)
    return Mirrored(data, is_upper ? 'U' : 'L', T <: Real ? 'T' : letter)
end

LinearAlgebra.Symmetric(A::Operand, uplo::Symbol = :U) = mirrored(A, uplo, 'T')
LinearAlgebra.Hermitian(A::Operand, uplo::Symbol = :U) = mirrored(A, uplo, 'C')

# The same structure around other elements.
rewrap(A::Triangular, data::Operand) = Triangular(data, A.uplo, A.diag)
rewrap(A::Mirrored, data::DistMatrix) = Mirrored(data, A.uplo, A.letter)

flip(A::Triangular, letter::Char) = Triangular(flip(A.data, letter), opposite(A.uplo), A.diag)
flip(A::Mirrored, letter::Char) = rewrap(A, flip(flip(A.data, A.letter), letter))

handle_of(A::Structured) = handle_of(A.data)
converted(T::Type, A::Structured) = rewrap(A, converted(T, A.data))

Base.transpose(A::Structured) = flip(A, 'T')
Base.adjoint(A::Structured) = flip(A, 'C')
Base.parent(A::Structured) = A.data
Base.copy(A::Structured) = rewrap(A, copy(A.data))
Base.size(A::Structured, dimension::Integer...) = size(A.data, dimension...)
Base.eltype(::Type{<:Structured{T}}) where {T} = T

Base.show(io::IO, A::Triangular) = print(io, triangle_names[A.uplo, A.diag], " of ", A.data)
Base.show(io::IO, A::Mirrored) = print(io, A.letter == 'T' ? "Symmetric" : "Hermitian", "(:", A.uplo, ") of ", A.data)

# Collective. Copies a triangle of `A` into `B`, without the diagonal if `diag` is 'U'.
function copy_triangle!(B::DistMatrix{T}, A::Operand, uplo::Char, diag::Char) where {T}
    return update!(() -> (uplo, letter(A), diag, c_scalar(T, 1), parent(A), c_scalar(T, 0), B), :tradd, B)
end

# Collective. A triangle of `A`, and zeros around it.
function triangle_of(A::Operand{T}, uplo::Char, diag::Char = 'N') where {T}
    return copy_triangle!(before_collective(() -> zeros(T, result_layout(A)), handle_of(A)), A, uplo, diag)
end

function map_diagonal!(f, A::DistMatrix)
    elements = view(local_array(A), held_diagonal(A)[2])
    elements .= f.(elements)
    return A
end

"""
    DistMatrix(A)

Collective. The general matrix that a `Symmetric`, `Hermitian` or triangular view of a distributed matrix stands for.
"""
function DistMatrix(A::Triangular)
    full = triangle_of(A.data, A.uplo, A.diag)
    return A.diag == 'U' ? map_diagonal!(one, full) : full
end

function DistMatrix(A::Mirrored)
    full = copy_triangle!(triangle_of(A.data, A.uplo), flip(A.data, A.letter), opposite(A.uplo), 'U')
    return A.letter == 'C' ? map_diagonal!(real, full) : full
end

Base.collect(A::Structured; root::Union{Nothing,Integer} = nothing) = collect(DistMatrix(A); root = root)
Base.Array(A::Structured) = collect(A)
Base.Matrix(A::Structured) = collect(A)

Base.:*(A::Structured, B::Structured) = with_shared_triangle(A * DistMatrix(B), A, B)

# Products and quotients of two upper triangles are upper, and likewise for lower.
with_shared_triangle(C::DistMatrix, A, B) = C

function with_shared_triangle(C::DistMatrix, A::Triangular, B::Triangular)
    return A.uplo == B.uplo ? Triangular(C, A.uplo, A.diag == B.diag ? A.diag : 'N') : C
end
