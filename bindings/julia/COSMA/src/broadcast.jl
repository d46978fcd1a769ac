# Broadcasting: operands are brought into one layout, and each rank computes the elements that it holds.

struct DistStyle <: Broadcast.BroadcastStyle end

Broadcast.BroadcastStyle(::Type{<:Operand}) = DistStyle()
Broadcast.BroadcastStyle(::DistStyle, ::Union{Broadcast.AbstractArrayStyle,Broadcast.Style{Tuple}}) = DistStyle()
Broadcast.broadcastable(A::Operand) = A

# The sizes are checked later, where a mistake on one rank can be told to the others.
Broadcast.instantiate(expression::Broadcast.Broadcasted{DistStyle}) = expression

# Collective. A function that gives, for a piece of the layout, the arguments of the broadcast that fills it.
function arguments_by_piece(arguments::Tuple, layout::Layout)
    arguments = map(x -> x isa Tuple ? collect(x) : x, arguments)
    check_same(layout.handle, size(layout)..., arguments...)
    ready = map(arguments) do x
        x isa Operand || return x
        size(x) == size(layout) ? aligned(x, layout) : collect(x) # a single row or column, to be repeated
    end
    return share -> map(x -> restricted(x, share), ready)
end

restricted(A::DistMatrix, share) = held(A, share)
restricted(scalar, share) = scalar

function restricted(array::AbstractVecOrMat, share)
    return view(array, size(array, 1) == 1 ? (1:1) : rows_in(share), size(array, 2) == 1 ? (1:1) : cols_in(share))
end

function broadcast_size(arguments::Tuple)
    dims = map(length, Broadcast.combine_axes(arguments...))
    length(dims) == 2 || throw(DimensionMismatch("a DistMatrix has 2 dimensions, but the result would be $dims"))
    return dims
end

function Base.copy(expression::Broadcast.Broadcasted{DistStyle})
    flat = Broadcast.flatten(expression)
    operands = filter(x -> x isa Operand, collect(Any, flat.args))
    handle = handle_of(operands[1])
    layout = before_collective(handle) do
        dims = broadcast_size(flat.args)
        model = findfirst(A -> size(A) == dims, operands)
        model === nothing ? default_layout(dims, handle) : result_layout(operands[model])
    end
    arguments = arguments_by_piece(flat.args, layout)
    inferred = Broadcast.combine_eltypes(flat.f, flat.args)
    return from_pieces(share -> flat.f.(arguments(share)...), layout, isconcretetype(inferred) ? inferred : Float64)
end

function Broadcast.materialize!(A::DistMatrix, expression::Broadcast.Broadcasted)
    flat = Broadcast.flatten(expression)
    target = before_collective(handle_of(A)) do
        dims = broadcast_size((A, flat.args...))
        dims == size(A) || throw(DimensionMismatch("the result is $dims, but the target is $(size(A))"))
        is_view(A.layout) ? DistMatrix{eltype(A)}(undef, result_layout(A)) : A
    end
    arguments = arguments_by_piece(flat.args, target.layout)
    all_or_none(handle_of(A)) do
        foreach(share -> held(target, share) .= flat.f.(arguments(share)...), windows(target))
    end
    return target === A ? A : copyto!(A, target)
end

# An ordinary target has room for the whole matrix already.
function Broadcast.materialize!(::DistStyle, target::AbstractArray, expression::Broadcast.Broadcasted)
    return target .= collect(copy(Broadcast.Broadcasted{DistStyle}(expression.f, expression.args)))
end

function Base.map(f, A::Operand, others::Union{Operand,AbstractMatrix}...)
    foreach(B -> check_sizes(A, B), others)
    return broadcast(f, A, others...)
end

function Base.map!(f, B::DistMatrix, A::Union{Operand,AbstractMatrix}, others::Union{Operand,AbstractMatrix}...)
    foreach(X -> check_sizes(B, X), (A, others...))
    return broadcast!(f, B, A, others...)
end

Base.copyto!(B::DistMatrix, A::AbstractMatrix) = map!(identity, B, A)

function check_sizes(A, B)
    return before_collective(handle_of(A, B)) do
        size(A) == size(B) || throw(DimensionMismatch("the matrices are $(size(A)) and $(size(B))"))
    end
end
