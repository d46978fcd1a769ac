# Passes on any number of ranks. Start it with mpirun to test more than one. Arguments name the files to run.
using COSMA
using LinearAlgebra
using Random
using Statistics
using Test

Random.seed!(1) # every rank draws the same numbers

const ranks = handle_size()
const is_last_rank = handle_rank() == ranks - 1

# Small whole numbers, so that products are exact in every precision.
random_matrix(T::Type{<:Real}, rows, cols) = Matrix{T}(rand(-4:4, rows, cols))
random_matrix(::Type{Complex{T}}, dims...) where {T} = complex.(random_matrix(T, dims...), random_matrix(T, dims...))

random_sizes(total, count) = diff([0; sort(rand(0:total, count - 1)); total])

function sample_layouts(rows, cols)
    column = Grid(reshape(ranks-1:-1:0, :, 1))
    return [
        block_cyclic((rows, cols); block = (2, 3)),
        block_cyclic((rows, cols); block = 3, grid = column, source = (ranks, 1), first_block = 1),
        block_cyclic((rows, cols); block = 2, grid = column, source = (:replicated, 1)),
        slabs([rows], random_sizes(cols, ranks)),
        tiles(random_sizes(rows, 3), random_sizes(cols, 2), reshape(0:5, 3, 2) .% ranks),
        with_order(block_cyclic((rows, cols); block = 2), :row_major),
        view(block_cyclic((rows + 3, cols + 3); block = 2), 2:rows+1, 3:cols+2),
    ]
end

const layouts_by_size = Dict{Dims{2},Vector{Layout}}()

spread(a) = distribute(Matrix(a), rand(get!(() -> sample_layouts(size(a)...), layouts_by_size, size(a))))

function status_of(work, words = "")
    try
        work()
    catch error
        error isa COSMAError && occursin(words, error.message) ? (return error.status) : rethrow()
    end
    return :success
end

@testset "COSMA" begin
    topics = isempty(ARGS) ? ["layouts", "multiply", "handle", "errors", "generics", "structured"] : ARGS
    foreach(topic -> include("$topic.jl"), topics)
end
