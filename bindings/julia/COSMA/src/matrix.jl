# The distributed matrix, and its lazy transpose and adjoint.

"""
    DistMatrix(array, layout)
    DistMatrix(element, T, layout)
    DistMatrix{T}(undef, layout)
    zeros(T, layout)

A matrix of `Float32`, `Float64`, `ComplexF32` or `ComplexF64` that is spread over ranks. It wraps this rank's `array`,
of [`storage_size`](@ref), without copying it; or calls `element(row, col)` for the elements that this rank holds.
None of these communicates. See also [`distribute`](@ref).

Arithmetic, broadcasting, indexing, reductions and comparisons work as on a `Matrix`, and are collective. A result that
is a matrix stays distributed; a vector or a number is the same on every rank. Broadcast comparisons give a matrix of
`Bool`. Ordinary operands must be the same on every rank. `size`, `similar`, `zero`, `copy`, `fill!`, `view`,
`transpose` and `adjoint` are local. It is no `AbstractMatrix`, since a rank cannot read elements on its own.
"""
struct DistMatrix{T,S<:StridedMatrix{T}}
    memory::S # the local array; for a row-major layout, its transpose
    layout::Layout

    function DistMatrix(array::AbstractMatrix{T}, layout::Layout) where {T}
        T === Bool || datatype(T)
        if size(array) != storage_size(layout)
            throw(DimensionMismatch("this rank's local array must be $(storage_size(layout)), not $(size(array))"))
        end
        memory = is_row_major(layout) ? transpose(array) : array
        if !is_column_major(memory)
            expected = is_row_major(layout) ? "the transpose of a strided matrix" : "a strided matrix"
            throw(ArgumentError("the local array must be $expected with contiguous columns, not a $(typeof(array))"))
        end
        return new{T,typeof(memory)}(memory, layout)
    end
end

is_column_major(::AbstractMatrix) = false
is_column_major(array::StridedMatrix) = isempty(array) || (stride(array, 1) == 1 && stride(array, 2) >= size(array, 1))

function DistMatrix{T}(::UndefInitializer, layout::Layout) where {T}
    rows, cols = storage_size(layout)
    array = is_row_major(layout) ? transpose(Matrix{T}(undef, cols, rows)) : Matrix{T}(undef, rows, cols)
    return DistMatrix(array, layout)
end

function Base.zeros(T::Type, layout::Layout)
    A = DistMatrix{T}(undef, layout)
    fill!(A.memory, 0)
    return A
end

function DistMatrix(element, T::Type, layout::Layout)
    A = zeros(T, layout)
    for share in pieces(layout)
        view(local_array(A), share.array_rows, share.array_cols) .= element.(share.rows, share.cols')
    end
    return A
end

layout_of(A::DistMatrix) = A.layout

"""
    local_array(A)

This rank's local array itself: writing to it changes `A`. For a view, the parent's.
"""
local_array(A::DistMatrix) = is_row_major(A.layout) ? transpose(A.memory) : A.memory

function Base.copy(A::DistMatrix)
    B = similar(A)
    copyto!(B.memory, A.memory)
    return B
end

Base.view(A::DistMatrix, rows::Span, cols::Span) = DistMatrix(local_array(A), view(A.layout, rows, cols))

# Not LinearAlgebra's wrappers: they are AbstractMatrix, whose fallbacks would read single elements.
struct Transposed{T,M<:DistMatrix{T}}
    parent::M
    letter::Char # 'T' or 'C'
end

const Operand{T} = Union{DistMatrix{T},Transposed{T}}

Base.parent(A::DistMatrix) = A
Base.parent(A::Transposed) = A.parent

letter(::DistMatrix) = 'N'
letter(A::Transposed) = A.letter

handle_of(A::Operand) = parent(A).layout.handle
handle_of(A, B) = handle_of(A isa AbstractArray ? B : A)

flip(A::DistMatrix{T}, letter::Char) where {T} = Transposed{T,typeof(A)}(A, T <: Real ? 'T' : letter)

function flip(A::Transposed{T}, letter::Char) where {T}
    T <: Real || letter == A.letter || throw(ArgumentError("a conjugate without a transpose is not supported"))
    return A.parent
end

Base.transpose(A::Operand) = flip(A, 'T')
Base.adjoint(A::Operand) = flip(A, 'C')

function Base.view(A::Transposed, rows::Span, cols::Span)
    return flip(view(A.parent, cols, rows), A.letter)
end

Base.similar(A::Operand, T::Type = eltype(A)) = DistMatrix{T}(undef, A isa DistMatrix ? A.layout : result_layout(A))
Base.similar(A::Operand, T::Type, dims::Size) = DistMatrix{T}(undef, default_layout(dims, handle_of(A)))
Base.similar(A::Operand, T::Type, rows::Integer, cols::Integer) = similar(A, T, (rows, cols))
Base.similar(A::Operand, dims::Size) = similar(A, eltype(A), dims)
Base.similar(A::Operand, rows::Integer, cols::Integer) = similar(A, (rows, cols))

Base.ndims(::Union{Operand,Type{<:Operand}}) = 2
Base.length(A::Operand) = prod(size(A))
Base.isempty(A::Operand) = length(A) == 0
Base.eltype(::Type{<:Operand{T}}) where {T} = T
Base.size(A::DistMatrix) = size(A.layout)
Base.size(A::Transposed) = reverse(size(A.parent))
Base.size(x::Union{Operand,Layout,Grid}, dimension::Integer) = dimension <= 2 ? size(x)[dimension] : 1
Base.axes(x::Union{Operand,Layout}, dimension::Integer) = Base.OneTo(size(x, dimension))
Base.firstindex(::Union{Operand,Layout}, dimension::Integer) = 1
Base.lastindex(x::Union{Operand,Layout}, dimension::Integer) = size(x, dimension)

Base.show(io::IO, A::DistMatrix) = print(io, "DistMatrix{", eltype(A), "} on ", A.layout)
Base.show(io::IO, A::Transposed) = print(io, A.letter == 'T' ? "transpose" : "adjoint", " of ", A.parent)
