@testset "mul! is right for $T, in random layouts" for T in COSMA.element_types
    α = T <: Complex ? 2 - im : 2
    ops = (identity, transpose, adjoint)
    for (op_a, op_b) in (T == ComplexF64 ? Iterators.product(ops, ops) : zip(ops, reverse(ops)))
        a, b, c = random_matrix(T, 7, 9), random_matrix(T, 9, 5), random_matrix(T, 7, 5)
        C = spread(c)
        @test mul!(C, op_a(spread(op_a(a))), op_b(spread(op_b(b))), α, -3) === C
        @test collect(C) == α .* (a * b) .- 3 .* c
    end
end

@testset "* gives a new matrix" begin
    a = random_matrix(ComplexF64, 7, 13)
    A = distribute(a)
    @test collect(A * A') == a * a'
    @test collect(transpose(A) * A) == transpose(a) * a
    @test A'' === A
    empty = distribute(zeros(0, 4))
    @test collect(empty' * empty) == zeros(4, 4)
    @test collect(empty * empty') == zeros(0, 0)
end

@testset "disjoint views of one matrix multiply in place" begin
    a = random_matrix(Float64, 8, 8)
    A = distribute(a, block_cyclic((8, 8); block = 3))
    mul!(view(A, 5:8, 5:8), view(A, 5:8, 1:4), view(view(A, :, 5:8), 1:4, :), -1, 1)
    a[5:8, 5:8] -= a[5:8, 1:4] * a[1:4, 5:8]
    @test collect(A) == a
    @test status_of(() -> mul!(view(A, 4:7, 4:7), view(A, 5:8, 1:4), view(A, 1:4, 5:8))) == :argument
    @test collect(A) == a
end

@testset "matrices that wrap one array may use disjoint parts of it" begin
    a = random_matrix(Float64, 8, 4)
    A = distribute(a, block_cyclic((8, 4); block = 3))
    twin = DistMatrix(local_array(A), block_cyclic((8, 4); block = 3))
    copyto!(view(twin, 1:4, :), view(A, 5:8, :))
    @test collect(A) == a[[5:8; 5:8], :]
    @test status_of(() -> copyto!(view(twin, 2:5, :), view(A, 5:8, :))) == :argument
end

@testset "native layouts work, and a query foretells the statistics" begin
    layout_a, layout_b, layout_c = native_layouts(Float64, 12, 10, 40; transa = 'T')
    a, b = random_matrix(Float64, 40, 12), random_matrix(Float64, 40, 10)
    A, B, C = distribute(a, layout_a), distribute(b, layout_b), DistMatrix{Float64}(undef, layout_c)
    mul!(C, A', B)
    @test merge(statistics(), (nanoseconds = 0,)) == query_mul(C, A', B)
    @test collect(C) == a' * b
end

@testset "a matrix times its own transpose is recognised" begin
    A = DistMatrix{Float64}(undef, block_cyclic((400, 300)))
    Q = A' * A
    @test statistics().symmetric == query_mul(Q, A', A).symmetric == 1
    @test query_mul(Q, A', copy(A)).symmetric == 0
end

@testset "a multiply copies neither operand" begin
    layout = block_cyclic((2, 300_000ranks); grid = Grid(1, ranks))
    A, B = DistMatrix{Float64}(undef, layout), DistMatrix{Float64}(undef, layout)
    C = A * B'
    mul!(C, A, B')
    @test @allocated(mul!(C, A, B')) < sizeof(local_array(A)) / 2
end
