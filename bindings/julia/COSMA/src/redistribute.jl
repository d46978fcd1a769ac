# Moving matrices between layouts, and between a layout and ordinary arrays.

"""
    axpby!(α, A, β, B::DistMatrix)

Collective. `B = α A + β B`, between any two layouts. `A` may be a transpose or an adjoint.
"""
function LinearAlgebra.axpby!(α::Number, A::Operand, β::Number, B::DistMatrix{T}) where {T}
    return update!(:redistribute, B) do
        size(A) == size(B) || throw(DimensionMismatch("the source is $(size(A)), but the target is $(size(B))"))
        (letter(A), c_scalar(T, α), parent(A), c_scalar(T, β), B)
    end
end

Base.copyto!(B::DistMatrix, A::Operand) = axpby!(true, A, false, B)
Base.copy!(B::DistMatrix, A::Operand) = copyto!(B, A)

# The library moves only numbers.
function Base.copyto!(B::DistMatrix{Bool}, A::Operand{Bool})
    return copy_held!(B, redistribute(before_collective(() -> converted(Float32, A), handle_of(B)), B.layout))
end

"""
    redistribute(A, layout)

Collective. A copy of `A`, which may be a transpose or an adjoint, in another layout.
"""
function redistribute(A::Operand{T}, layout::Layout) where {T}
    return copyto!(before_collective(() -> zeros(T, layout), handle_of(A)), A)
end

Base.copy(A::Transposed) = redistribute(A, default_layout(size(A), handle_of(A)))

"""
    collect(A::DistMatrix; root = nothing)

Collective. The whole of `A` as a `Matrix` on every rank; or on the rank `root` alone, and `nothing` on the others.
"""
function Base.collect(A::Operand; root::Union{Nothing,Integer} = nothing)
    handle = handle_of(A)
    whole = redistribute(A, before_collective(() -> gathered_layout(size(A), root, handle), handle))
    return root === nothing || handle_rank(handle) == root ? whole.memory : nothing
end

Base.Array(A::Operand) = collect(A)
Base.Matrix(A::Operand) = collect(A)
Base.Array{T}(A::Operand) where {T} = convert(Matrix{T}, collect(A))
Base.Matrix{T}(A::Operand) where {T} = Array{T}(A)

# A matrix that lies on the root alone. The other ranks' values are ignored.
function on_root(values, T::Type, dims::Size, root::Integer, handle::Handle)
    layout = gathered_layout(dims, root, handle)
    (handle_rank(handle) == root && !isempty(values)) || return zeros(T, layout)
    return DistMatrix(eltype(values) == T && is_column_major(values) ? values : Matrix{T}(values), layout)
end

function header_of(A)
    A isa AbstractMatrix{<:Number} || throw(ArgumentError("the root must pass a matrix of numbers, not a $(typeof(A))"))
    return Float64[size(A, 1) size(A, 2) Int(datatype(float(eltype(A))))]
end

"""
    distribute(A; root = 0, handle = world_handle())
    distribute(A, layout; root = 0)

Collective. Spread the ordinary matrix `A` of the rank `root` over the ranks, block-cyclically unless a layout is given.
The other ranks' `A` is ignored, and may be `nothing`. Integers become `Float64`.
"""
distribute(A; root::Integer = 0, handle::Handle = world_handle()) = spread(A, nothing, root, handle)
distribute(A, layout::Layout; root::Integer = 0) = spread(A, layout, root, layout.handle)

function spread(A, layout::Union{Nothing,Layout}, root::Integer, handle::Handle)
    # Only the root knows the size and type, so it sends them first.
    header = before_collective(handle) do
        on_root(handle_rank(handle) == root ? header_of(A) : nothing, Float64, (1, 3), root, handle)
    end
    rows, cols, code = map(Int, collect(header))
    T = element_types[findfirst(T -> Int(datatype(T)) == code, element_types)]
    whole = before_collective(() -> on_root(A, T, (rows, cols), root, handle), handle)
    return redistribute(whole, layout === nothing ? default_layout((rows, cols), handle) : layout)
end
