# Asking a layout, or a matrix's layout, where elements are. Indices count from 1 here and from 0 in the C ABI.

"""
    layout_of(A)

The layout of a distributed matrix.
"""
layout_of(layout::Layout) = layout

Base.size(layout::Layout) = outputs(Lib.cosma_layout_size, (Int64, Int64), layout)

storage(layout::Layout) = outputs(Lib.cosma_layout_storage, (Int64, Int64, Lib.cosma_order_t), layout)

is_row_major(layout::Layout) = storage(layout)[3] == Lib.COSMA_ROW_MAJOR

"""
    storage_size(layout_or_matrix)

The size of this rank's local array; for a view, of its parent's.
"""
storage_size(x) = storage(layout_of(x))[1:2]

"""
    local_size(layout_or_matrix)

How many rows and columns this rank holds. Not for [`tiles`](@ref).
"""
local_size(x) = outputs(Lib.cosma_layout_local_size, (Int64, Int64), layout_of(x))

"""
    global_index(layout_or_matrix, local_row, local_col)

The `(row, col)` of an element that this rank holds, counted within [`local_size`](@ref). Not for [`tiles`](@ref).
"""
function global_index(x, local_row::Integer, local_col::Integer)
    return outputs(Lib.cosma_layout_global_index, (Int64, Int64), layout_of(x), local_row - 1, local_col - 1) .+ 1
end

"""
    locate(layout_or_matrix, row, col)

The `rank` that holds an element, and its `array_row` and `array_col` in that rank's local array. Of several copies,
this rank's comes first.
"""
function locate(x, row::Integer, col::Integer)
    rank, i, j = outputs(Lib.cosma_layout_locate, (Cint, Int64, Int64), layout_of(x), row - 1, col - 1)
    return (rank = Int(rank), array_row = i + 1, array_col = j + 1)
end

"""
    pieces(layout_or_matrix)

This rank's share, as a vector of named tuples: `A[p.rows, p.cols]` is `local_array(A)[p.array_rows, p.array_cols]`.
Only [`tiles`](@ref) gives more than one.
"""
pieces(x) = map(piece, windows(x))

# Where the pieces lie in the local array. Most work needs no more, and their indices take a call each.
function windows(x)
    layout = layout_of(x)
    return map(0:output(Lib.cosma_layout_piece_count, Int64, layout)-1) do number
        top, left, rows, cols = outputs(Lib.cosma_layout_piece, (Int64, Int64, Int64, Int64), layout, number)
        (layout = layout, number = number, array_rows = top+1:top+rows, array_cols = left+1:left+cols)
    end
end

function index_in(window, i::Integer, j::Integer)
    return outputs(Lib.cosma_layout_piece_index, (Int64, Int64), window.layout, window.number, i - 1, j - 1) .+ 1
end

rows_in(window) = Int64[index_in(window, i, 1)[1] for i in eachindex(window.array_rows)]
cols_in(window) = Int64[index_in(window, 1, j)[2] for j in eachindex(window.array_cols)]

function piece(window)
    return (rows = rows_in(window), cols = cols_in(window),
            array_rows = window.array_rows, array_cols = window.array_cols)
end
