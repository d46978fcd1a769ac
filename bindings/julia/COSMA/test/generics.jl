# Each expression is evaluated on distributed matrices, and must give on every rank what it gives on ordinary ones.

function matches(X::COSMA.Operand, x::AbstractMatrix)
    return eltype(X) == COSMA.stored_type(eltype(x)) && collect(X) == x
end
matches(X::Number, x::Number) = typeof(X) == typeof(x) && (isequal(X, x) || X ≈ x)
matches(X, x) = typeof(X) == typeof(x) && !(x isa Matrix) && X == x

# Tests every function, with operands that pass through all the layouts in turn.
function test_like_arrays(functions, arrays...)
    spread = [[distribute(a, layout) for layout in sample_layouts(size(a)...)] for a in arrays]
    for (number, f) in enumerate(functions)
        operands = [choices[mod1(number + 3position, end)] for (position, choices) in enumerate(spread)]
        @testset "function $number" begin
            result = f(map(copy, operands)...)
            @test matches(result, f(map(copy, arrays)...))
            result isa COSMA.Operand || COSMA.check_same(world_handle(), result)
        end
    end
end

@testset "arithmetic and broadcasts" begin
    a, b, row, column = random_matrix(Float64, 6, 6), random_matrix(ComplexF32, 6, 6), (1:6)', [3, 1, 4, 1, 5, 9]
    test_like_arrays([
        (A, B) -> A + B, (A, B) -> A' - B', (A, B) -> -2A / 4, (A, B) -> 2 \ B * im, (A, B) -> a - A + b,
        (A, B) -> abs2.(B) .* A .+ 1, (A, B) -> A .* row .- column, (A, B) -> A .- maximum(A; dims = 1),
        (A, B) -> real(B) + imag(conj(B)), (A, B) -> (A .> 0)', (A, B) -> ifelse.(A .> real.(B), 1, 2.5),
        (A, B) -> round.(Int, A), (A, B) -> map(max, A, a'), (A, B) -> A + 2I, (A, B) -> I - B, (A, B) -> one(B'),
        (A, B) -> triu(A, 1), (A, B) -> tril(B'), (A, B) -> Diagonal(column) * A * Diagonal(column),
        (A, B) -> A .= A' .+ A, (A, B) -> B .= 3, (A, B) -> rmul!(A, 2), (A, B) -> fill!(similar(A, 2, 3), 7),
        (A, B) -> (fill!(view(A, 2:4, 3:6), 9); A), (A, B) -> (view(A, 1:5, :) .+= view(A, 2:6, :); A),
    ], a, b)
    @test (zeros(6, 6) .= distribute(a) .* 2) == 2a
    @test copyto!(distribute(a), a') == a'
    @test Array(distribute(a)) == Matrix{Float32}(distribute(a)) == a
end

@testset "products with ordinary arrays, and powers" begin
    a, x, y = random_matrix(Float64, 5, 7), [1, 2, 0, -1, 3, 1, 1], [1im, 2, 3, 4, 5]
    test_like_arrays([
        A -> A * x, A -> A' * y, A -> y' * A, A -> transpose(y) * A, A -> A * a', A -> a' * A,
        A -> mul!(fill(NaN, 5), A, x), A -> mul!(ones(5), A, x, 2, 3), A -> (A * A')^5, A -> (A * A')^0,
    ], a)
end

@testset "reductions count each element once, in every layout" begin
    a = random_matrix(Float64, 5, 7)
    for layout in [sample_layouts(5, 7); block_cyclic((5, 7); source = :replicated); block_cyclic((5, 7))]
        A = distribute(a, layout)
        @test sum(abs2, A) == sum(abs2, a)
        @test diag(A) == diag(a)
        @test A == distribute(a)
    end
    test_like_arrays([
        (A, B) -> sum(B'), (A, B) -> prod(A .+ 0.5), (A, B) -> extrema(A), (A, B) -> mean(B), (A, B) -> count(A .> 0),
        (A, B) -> sum(A; dims = 1), (A, B) -> mean(B'; dims = 2), (A, B) -> any(>(3), A; dims = 2),
        (A, B) -> norm(B), (A, B) -> norm(A, 1), (A, B) -> norm(A, 0), (A, B) -> norm(A, Inf), (A, B) -> norm(1e200A),
        (A, B) -> opnorm(A, 1), (A, B) -> opnorm(B, Inf), (A, B) -> dot(B, A), (A, B) -> tr(A * A'),
        (A, B) -> diag(B', 1), (A, B) -> diag(A, 3), (A, B) -> issymmetric(A' * A), (A, B) -> ishermitian(B),
        (A, B) -> (length(A), ndims(A), isempty(A), iszero(A), 4 in A, 5 in A),
    ], a, random_matrix(ComplexF64, 5, 7))
    test_like_arrays([sum, norm, A -> sum(A; dims = 1), A -> A .+ 1, A -> A == A, diag], zeros(0, 3))
end

@testset "one element that only one rank holds decides a comparison on all" begin
    a = random_matrix(Float64, 6, 6)
    changed(value) = (b = copy(a); b[end, end] = value; b)
    for b in (changed(5), changed(a[end, end] + 1e-12), changed(NaN), changed(Inf))
        test_like_arrays([
            (A, B) -> (A == B, B == B, isequal(B, B), B == b, A ≈ B, B ≈ B, isapprox(B, B; nans = true)),
            (A, B) -> (any(isnan, B), all(isfinite.(B)), isnan(maximum(B)), isnan(norm(B))),
        ], a, b)
    end
    @test distribute(a) != distribute(a[:, 1:5])
    @test length(Set([distribute(a), distribute(a)])) == 1
end

@testset "indexing and joining" begin
    a, b, mask = random_matrix(Float64, 6, 7), random_matrix(ComplexF64, 6, 7), [true, false, true, true, false, true]
    test_like_arrays([
        (A, B) -> A[2:4, 3:end], (A, B) -> B'[2:3, :], (A, B) -> A[end, 2], (A, B) -> A[2, :], (A, B) -> B[[5, 1], 3],
        (A, B) -> A[mask, [7, 1, 1]], (A, B) -> A[:, end:-2:1], (A, B) -> A[Int[], :], (A, B) -> (A .> 0)[[2, 1], 2:3],
        (A, B) -> (B[2:3, :] = A[5:6, :]; B), (A, B) -> (A[1, 2] = 8; A[3, :] = 1:7; A),
        (A, B) -> (A[mask, [4, 2]] = A[1:4, 1:2]; A), (A, B) -> (A[1:2, 2:3] .= 9; A[5, :] .*= 2; A),
        (A, B) -> (A[2:3, [7, 1]] .+= [1 2; 3 4]; A), (A, B) -> (@views fill!(A[1:2, :], 1); A),
        (A, B) -> [A; B], (A, B) -> [ones(6) b A], (A, B) -> [A B; b A], (A, B) -> cat(A, A; dims = 2),
    ], a, b)
end

@testset "no rank holds the whole of a result" begin
    A = zeros(Float64, block_cyclic((4, 64ranks); grid = Grid(1, ranks)))
    for result in (A .* 2, A + A, A[1:2:end, :], view(A, 1:2, :) .+ 1)
        @test sum(COSMA.all_gather(() -> length(local_array(result)), world_handle())) == length(result)
    end
end

@testset "what cannot be done says what to do" begin
    A = distribute(ones(4, 4))
    message(f) = try
        f(A)
        "no exception"
    catch failure
        sprint(showerror, failure)
    end
    for f in (inv, lu, qr, svd, eigen, det, exp, vec, first, unique, std, A -> A \ A, A -> [x for x in A],
              A -> A^Int(-1.0), A -> reduce(-, A))
        @test occursin("collect(A)", message(f))
    end
    @test occursin("rows and columns", message(A -> A[1]))
    @test occursin("rows and columns", message(A -> A[A .> 0] .= 1))
    @test occursin("one(A)", message(A -> [A I]))
    @test occursin("Frobenius", message(opnorm))
    @test occursin("holds real or complex numbers", message(A -> string.(A)))
    @test occursin("element type must be", message(A -> (A .> 0) * (A .> 0)))
    @test_throws DimensionMismatch A + ones(4, 1)
    @test_throws DimensionMismatch A .+ ones(3)
    @test_throws DimensionMismatch A * ones(3)
    @test_throws DimensionMismatch [A; ones(1, 3)]
    @test_throws DimensionMismatch A[1:2, 1:2] = ones(1, 2)
    @test_throws BoundsError A[5, 1]
    @test isempty(detect_ambiguities(COSMA))
end

@testset "a function that throws on one rank throws on all" begin
    A = DistMatrix((i, j) -> j == ranks ? -1 : 1, Float64, block_cyclic((2, ranks); block = 1, grid = Grid(1, ranks)))
    for f in (A -> sqrt.(A), A -> sum(sqrt, A), A -> similar(A) .= sqrt.(A))
        @test_throws (is_last_rank ? DomainError : COSMAError) f(A)
    end
    if ranks > 1
        for f in (() -> A .* handle_rank(), () -> A * fill(handle_rank(), ranks), () -> A[1, handle_rank()+1])
            @test status_of(f, "rank 1 is not rank 0's") == :mismatch
        end
    end
    @test sum(A) == 2ranks - 4
end
