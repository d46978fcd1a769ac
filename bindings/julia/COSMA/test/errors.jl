@testset "a status becomes an exception" begin
    @test status_of(() -> block_cyclic((4, 4); block = 0)) == :argument
    A = distribute(ones(200, 200), block_cyclic((200, 200); block = 3))
    set_option!(world_handle(), :memory_limit, 1)
    ranks > 1 && @test status_of(() -> A * A) == :memory_limit
    set_option!(world_handle(), :memory_limit, :auto)
end

@testset "wrong types and shapes throw" begin
    A = distribute(ones(3, 4))
    everywhere = block_cyclic((4, 4); source = :replicated)
    @test_throws DimensionMismatch A * A
    @test_throws DimensionMismatch mul!(similar(A), A', A)
    @test_throws DimensionMismatch distribute(ones(2, 2), layout_of(A))
    @test_throws ArgumentError A' * distribute(ones(Float32, 3, 4))
    @test_throws InexactError mul!(A' * A, A', A, im, 0)
    @test status_of(() -> copyto!(A, A)) == :argument
    @test_throws ArgumentError transpose(zeros(ComplexF64, everywhere)')
    @test_throws ArgumentError zeros(Int, everywhere)
    @test_throws DimensionMismatch DistMatrix(ones(9, 9), everywhere)
    @test_throws ArgumentError DistMatrix(view(ones(8, 4), 1:2:8, :), everywhere)
    @test_throws ArgumentError DistMatrix(view(ones(4, 4), :, 4:-1:1), everywhere)
    @test_throws ArgumentError DistMatrix(ones(4, 4), with_order(everywhere, :row_major))
    @test_throws BoundsError view(A, 2:4, :)
    @test_throws DimensionMismatch slabs([1, 2], [3]; grid = Grid(1, 1))
    @test_throws ArgumentError block_cyclic((4, 4); source = 0)
    @test_throws ArgumentError Handle("world")
    @test status_of(() -> collect(A; root = ranks)) == :argument
end

@testset "a mistake on one rank throws on all, and the handle stays usable" begin
    A, wrong = distribute(ones(4, 4)), distribute(ones(5, 5))
    @test_throws (is_last_rank ? ArgumentError : COSMAError) distribute(nothing; root = ranks - 1)
    if !is_last_rank
        cause = "rank $(ranks - 1): DimensionMismatch"
        @test status_of(() -> A * A, cause) == :argument
        @test status_of(() -> copyto!(similar(A), A), cause) == :argument
    else
        @test_throws DimensionMismatch A * wrong
        @test_throws DimensionMismatch copyto!(similar(A), wrong)
    end
    @test collect(A * A) == fill(4, 4, 4)
end

@testset "closed objects throw" begin
    handle = Handle()
    grid = Grid(; handle = handle)
    A = zeros(Float64, block_cyclic((3, 3); grid = grid))
    twin = deepcopy(A)
    @test status_of(() -> A * distribute(ones(3, 3))) == :argument
    close(grid)
    @test_throws ArgumentError size(grid)
    @test collect(A) == zeros(3, 3)
    close(handle)
    @test_throws ArgumentError A * A
    close(layout_of(A))
    close(layout_of(A))
    @test_throws ArgumentError size(A)
    @test_throws ArgumentError size(twin)
    @test occursin("closed", repr(A))
end
