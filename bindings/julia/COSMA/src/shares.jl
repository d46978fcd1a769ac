# Working on what this rank holds of a matrix, and bringing other matrices into line with it.

# The rectangle of the local array that is one of `windows(A)`.
held(A::DistMatrix, share) = view(local_array(A), share.array_rows, share.array_cols)

is_view(layout::Layout) = layout.whole !== nothing

# A layout for a result of A's size. A view's own would cost the memory of its parent.
result_layout(A::DistMatrix) = is_view(A.layout) ? default_layout(size(A), handle_of(A)) : A.layout
result_layout(A::Transposed) = default_layout(size(A), handle_of(A))

# Collective. `A` itself if it has this layout, else a copy.
aligned(A::Operand, layout::Layout) = A isa DistMatrix && A.layout === layout ? A : redistribute(A, layout)

# Collective. A copy of `A` to work in.
working_copy(A::Operand) = redistribute(A, result_layout(A))

# The element type of a matrix that is to hold values of type T.
stored_type(::Type{Bool}) = Bool
stored_type(::Type{<:Real}) = Float64
stored_type(::Type{<:Complex}) = ComplexF64
stored_type(T::Union{Type{Float32},Type{ComplexF32}}) = T
stored_type(T::Type) = throw(ArgumentError("a DistMatrix holds real or complex numbers, not $T"))

# Collective. The matrix whose pieces are `values_of(window)`. The ranks settle its type from the values, since a rank
# may hold none. `fallback` is the type if no rank holds any.
function from_pieces(values_of, layout::Layout, fallback::Type)
    shares = windows(layout)
    values = before_collective(() -> map(values_of, shares), layout.handle)
    types = all_gather(() -> mapreduce(value_type, promote_type, values; init = Union{}), layout.handle)
    common = reduce(promote_type, types)
    T = stored_type(common === Union{} ? fallback : common)
    return all_or_none(layout.handle) do
        if length(values) == 1 && values[1] isa Matrix{T} && size(values[1]) == storage_size(layout)
            is_row_major(layout) || return DistMatrix(values[1], layout)
        end
        A = zeros(T, layout)
        foreach((share, value) -> held(A, share) .= value, shares, values)
        A
    end
end

value_type(values) = isconcretetype(eltype(values)) ? eltype(values) : mapreduce(typeof, promote_type, values)

# Local. `A` with elements of type T.
converted(::Type{T}, A::DistMatrix{T}) where {T} = A
converted(T::Type, A::DistMatrix) = copy_held!(zeros(T, A.layout), A)
converted(T::Type, A::Transposed) = flip(converted(T, A.parent), A.letter)

function copy_held!(B::DistMatrix, A::DistMatrix)
    foreach(share -> held(B, share) .= held(A, share), windows(B))
    return B
end

function Base.fill!(A::DistMatrix, value)
    foreach(share -> fill!(held(A, share), value), windows(A))
    return A
end

# A layout in which nothing is cut along `dim`: each rank holds whole columns for 1, and whole rows for 2.
function uncut_layout(dims::Size, dim::Integer, handle::Handle)
    parts = dim == 1 ? (1, handle_size(handle)) : (handle_size(handle), 1)
    return block_cyclic(dims; block = max.(cld.(dims, parts), 1), grid = Grid(parts...; handle = handle))
end

uncut(A::Operand, dim::Integer) = redistribute(A, uncut_layout(size(A), dim, handle_of(A)))

# Collective. Applies `f` to each rank's whole columns (`dim` = 1) or rows (2). It must leave them `count` long.
function map_uncut(f, A::Operand, dim::Integer, count::Integer)
    source = local_array(uncut(A, dim))
    layout = uncut_layout(Base.setindex(size(A), count, dim), dim, handle_of(A))
    return from_pieces(_ -> f(source), layout, eltype(A))
end
