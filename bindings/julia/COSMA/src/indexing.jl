# Reading and writing parts of a matrix, and joining matrices. All of it is collective.

const Index = Union{Integer,Colon,AbstractVector{<:Integer}}

# The rows and columns that two indices select, as ranges if they are consecutive.
function positions(A::Operand, rows::Index, cols::Index)
    selected = before_collective(handle_of(A)) do
        all(map(checkindex, (Bool, Bool), axes(A), (rows, cols))) || throw(BoundsError(A, (rows, cols)))
        map((count, index) -> index isa Integer ? (index:index) : (1:count)[index], size(A), (rows, cols))
    end
    check_same(handle_of(A), selected...)
    return selected
end

on_axis(dim::Integer, index) = dim == 1 ? (index, :) : (:, index)

select(A::Operand, dim::Integer, index::Span) = view(A, on_axis(dim, index)...)
select(A::Operand, dim::Integer, index) = map_uncut(array -> array[on_axis(dim, index)...], A, dim, length(index))

function Base.getindex(A::Operand, rows::Index, cols::Index)
    i, j = positions(A, rows, cols)
    part = j isa Span ? select(select(A, 2, j), 1, i) : select(select(A, 1, i), 2, j) # a view first, so that less moves
    rows isa Integer && cols isa Integer && return collect(part)[1]
    (rows isa Integer || cols isa Integer) && return vec(collect(part))
    return redistribute(part, default_layout(size(part), handle_of(A)))
end

function Base.setindex!(A::DistMatrix, values, rows::Index, cols::Index)
    i, j = positions(A, rows, cols)
    dims = (length(i), length(j))
    shaped = before_collective(handle_of(A)) do
        values isa Number && return values
        values isa AbstractVector && 1 in dims && return reshape(values, dims)
        size(values) == dims || throw(DimensionMismatch("cannot assign $(size(values)) values to $dims places"))
        values
    end
    assign!(A, shaped, i, j)
    return A
end

assign!(A::DistMatrix, values, rows::Span, cols::Span) = view(A, rows, cols) .= values

# Scattered rows are written into whole columns, which then go back into A; and the other way round.
function assign!(A::DistMatrix, values, rows, cols)
    dim, index, around = rows isa Span ? (2, cols, (rows, axes(A, 2))) : (1, rows, (axes(A, 1), cols))
    target = uncut(A[around...], dim)
    source = zeros(eltype(A), uncut_layout((length(rows), length(cols)), dim, handle_of(A))) .= values
    local_array(target)[on_axis(dim, index)...] = local_array(source)
    return assign!(A, target, around...)
end

# The left side of `A[rows, cols] .= ...`. Base would write into a copy.
struct Selection
    matrix::DistMatrix
    indices::Tuple
end

Base.dotview(A::DistMatrix, indices...) = Selection(A, indices)
Base.dotview(::Transposed, indices...) = throw(ArgumentError("assign to the matrix itself, not to its transpose"))
Base.maybeview(A::Operand, rows::Span, cols::Span) = view(A, rows, cols)

function Broadcast.materialize!(selection::Selection, expression::Broadcast.Broadcasted)
    part = selection.matrix[selection.indices...]
    values = part isa Number ? Broadcast.materialize(expression) : Broadcast.materialize!(part, expression)
    selection.matrix[selection.indices...] = values
    return part
end

refuse_index() = throw(ArgumentError("index a DistMatrix by rows and columns, A[rows, cols]. " *
                                     "To write where a mask holds, use A .= ifelse.(mask, value, A)"))

Base.getindex(::Operand, index) = refuse_index()
Base.setindex!(::Operand, values, index) = refuse_index()
Base.lastindex(A::Operand) = length(A)

const OrdinaryBlock = Union{AbstractVecOrMat{<:Number},Number,UniformScaling}
const Block = Union{Operand,OrdinaryBlock}

function joined(dim::Integer, blocks::Block...)
    any(block -> block isa UniformScaling, blocks) && throw(ArgumentError("write one(A) for I beside a DistMatrix"))
    handle = handle_of(blocks[findfirst(block -> block isa Operand, blocks)])
    ends = cumsum([size(block, dim) for block in blocks])
    result = before_collective(handle) do
        widths = [size(block, 3 - dim) for block in blocks]
        all(==(widths[1]), widths) || throw(DimensionMismatch("cannot join matrices of sizes $(map(size, blocks))"))
        dims = dim == 1 ? (ends[end], widths[1]) : (widths[1], ends[end])
        zeros(stored_type(promote_type(map(eltype, blocks)...)), default_layout(dims, handle))
    end
    for (block, last) in zip(blocks, ends)
        select(result, dim, last-size(block, dim)+1:last) .= block
    end
    return result
end

function joined_rows(counts::Tuple, blocks::Block...)
    rows = map((count, last) -> hcat(blocks[last-count+1:last]...), counts, cumsum(collect(counts)))
    return joined(1, rows...)
end

# Without these, Base would make an array whose elements are the matrices.
for ordinary_count in 0:3
    leading = ((:($(Symbol(:a, i))::OrdinaryBlock) for i in 1:ordinary_count)..., :(A::Operand))
    blocks = (map(argument -> argument.args[1], leading)..., :(others...))
    @eval begin
        Base.vcat($(leading...), others::Block...) = joined(1, $(blocks...))
        Base.hcat($(leading...), others::Block...) = joined(2, $(blocks...))
        Base.hvcat(counts::Tuple{Vararg{Int}}, $(leading...), others::Block...) = joined_rows(counts, $(blocks...))
        function Base.cat($(leading...), others::Block...; dims)
            dims in (1, 2) || throw(ArgumentError("dims must be 1 or 2, not $dims"))
            return joined(dims, $(blocks...))
        end
    end
end
