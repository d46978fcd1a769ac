# Symmetric, Hermitian and triangular matrices and Cholesky's factorization, against the same on ordinary matrices.

const triangles = (UpperTriangular, LowerTriangular, UnitUpperTriangular, UnitLowerTriangular)

is_near(X, x) = eltype(X) == eltype(x) && collect(X) ≈ x

# Far from singular, also with a unit diagonal.
regular_matrix(T, n) = random_matrix(T, n, n) / 8 + 3I
definite_matrix(T, n) = (a = random_matrix(T, n, n); a' * a + 20I)

# `wrap` of `a`, spread with NaN wherever it must not be read.
function spread_triangle(wrap, a, uplo; unit = false)
    is_read(i, j) = i == j ? !unit : (i < j) == (uplo == :U)
    return wrap(spread([is_read(i, j) ? a[i, j] : eltype(a)(NaN) for i in axes(a, 1), j in axes(a, 2)]))
end

function spread_triangle(wrap, a)
    uplo = wrap in (UpperTriangular, UnitUpperTriangular) ? :U : :L
    return spread_triangle(wrap, a, uplo; unit = wrap in (UnitUpperTriangular, UnitLowerTriangular))
end

@testset "symmetric and Hermitian products of $T" for T in COSMA.element_types
    a, b, c = random_matrix(T, 7, 7), random_matrix(T, 7, 5), random_matrix(T, 7, 5)
    α = T <: Complex ? 2 - im : 2
    for wrap in (Symmetric, Hermitian), uplo in (:U, :L)
        S, s = spread_triangle(A -> wrap(A, uplo), a, uplo), Matrix(wrap(a, uplo))
        @test collect(S) == s
        @test collect(mul!(spread(c), S, spread(b), α, -3)) == α * s * b - 3c
        @test collect(spread(b)' * S) == b' * s
    end
end

@testset "triangular products, solves and inverses of $T" for (T, shift) in zip(COSMA.element_types, 0:3)
    a, b = regular_matrix(T, 7), random_matrix(T, 7, 5)
    for (wrap, op) in zip(triangles, circshift([identity, adjoint, transpose, adjoint], shift))
        A, t = op(spread_triangle(wrap, a)), Matrix(op(wrap(a)))
        @test collect(A) == t
        @test collect(A * spread(b)) == t * b
        @test collect(spread(b)' * A) == b' * t
        @test is_near(A \ spread(b), t \ b)
        @test is_near(spread(b)' / A, b' / t)
        @test is_near(inv(A), inv(t))
    end
end

@testset "one triangle of a product of $T" for T in COSMA.element_types
    a, b, c = random_matrix(T, 7, 7), random_matrix(T, 7, 7), random_matrix(T, 7, 7)
    α = T <: Complex ? T(2 - im) : T(2)
    updates = Any[(A, B, C) -> BLAS.syrk!('U', 'T', α, A, -α, C), (A, B, C) -> BLAS.syr2k!('L', 'N', α, A, B, -α, C)]
    if T <: Complex
        push!(updates, (A, B, C) -> BLAS.herk!('L', 'C', real(α), A, imag(α), C))
        push!(updates, (A, B, C) -> BLAS.her2k!('U', 'N', α, A, B, imag(α), C))
    end
    for update in updates
        @test collect(update(spread(a), spread(b), spread(c))) == update(a, b, copy(c))
    end
    if isdefined(BLAS, :gemmt!)
        C = BLAS.gemmt!('L', 'C', 'N', α, spread(a), spread(b), 3, spread(c))
        @test collect(C) == tril(α * a' * b + 3c) + triu(c, 1)
    else
        @test_skip BLAS.gemmt!
    end
end

@testset "Cholesky's factorization of $T" for T in COSMA.element_types
    a, b = definite_matrix(T, 7), random_matrix(T, 7, 5)
    f = cholesky(a)
    for A in (spread(a), spread_triangle(A -> Hermitian(A, :L), a, :L))
        F = cholesky(A)
        L, U = F
        @test is_near(L, f.L) && is_near(U, f.U)
        @test is_near(F \ spread(b), f \ b)
        @test is_near(spread(b)' / F, b' / a)
        @test is_near(inv(F), inv(f)) && ishermitian(inv(F))
        @test logdet(F) isa real(T) && logdet(F) ≈ logdet(f) && det(F) ≈ det(f)
        @test collect(A) == a
    end
end

@testset "in place, only the target changes" begin
    a, b = definite_matrix(Float64, 7), random_matrix(Float64, 7, 7)
    A, u = spread(a), UpperTriangular(a)
    U = UpperTriangular(A)
    for f in ((U, B) -> lmul!(U, B), (U, B) -> rmul!(B, U), (U, B) -> ldiv!(U, B), (U, B) -> rdiv!(B, U))
        B = spread(b)
        @test f(U, B) === B && is_near(B, f(u, copy(b)))
    end
    @test is_near(mul!(spread(a), U, spread(b)), u * b) && is_near(mul!(spread(a), spread(b), U), b * u)
    @test is_near(ldiv!(spread(a), U, spread(b)), u \ b)
    F = cholesky!(Symmetric(A, :L))
    @test F.factors === A && is_near(A, cholesky(a).L + triu(a, 1))
    @test is_near(ldiv!(F, spread(b)), a \ b)
end

@testset "structured matrices go with each other, and with ordinary arrays" begin
    a, b, x = definite_matrix(Float64, 7), random_matrix(ComplexF64, 7, 2), [1, 2, 0, -1, 3, 1, 1]
    A = spread(a)
    U, u, S, F = UpperTriangular(A), UpperTriangular(a), Symmetric(A), cholesky(A)
    @test U * x == u * x && S * x == a * x && x' * U == x' * u && lmul!(U, 1.0x) == u * x
    @test U \ x ≈ u \ x && F \ x ≈ a \ x && x' / F ≈ x' / a && ldiv!(F, 1.0x) ≈ a \ x
    @test is_near(S * b, a * b) && is_near(F \ b, a \ b) && is_near(b' / U, b' / u)
    @test is_near(F.L * F.U, a) && is_near(S * U, a * u) && is_near(U' \ S / U, u' \ a / u)
    @test U * U isa COSMA.Triangular && is_near(U * U, u * u)
    @test det(U) ≈ det(u) && logdet(U) ≈ logdet(u) && diag(UnitLowerTriangular(A)) == ones(7)
    @test collect(Hermitian(spread(b * b[:, [2, 1]]')', :L)) == Hermitian(b[:, [2, 1]] * b', :L)
    @test occursin("UpperTriangular", repr(U)) && occursin("Symmetric", repr(S)) && occursin("Cholesky", repr(F))
    empty = cholesky(distribute(zeros(0, 0)))
    @test logdet(empty) == 0 && size(inv(empty)) == (0, 0)
end

@testset "a rounded product of several blocks is factored, and no rank holds the whole of a result" begin
    a = randn(ComplexF64, 9, 66)
    A, f = distribute(a), cholesky(a' * a + I)
    F = cholesky(A' * A + I)
    @test logdet(F) ≈ logdet(f) && is_near(F \ A', f \ a')
    for result in (F.factors, inv(F), parent(inv(F.U)), F \ A', A * F.L)
        @test sum(COSMA.all_gather(() -> length(local_array(result)), world_handle())) == length(result)
    end
end

@testset "a matrix without a factor or an inverse throws as an ordinary one does" begin
    a = definite_matrix(Float64, 7)
    changed(value, i, j) = spread(setindex!(copy(a), value, i, j))
    @test_throws PosDefException(5) cholesky(changed(-1, 5, 5))
    @test_throws PosDefException(6) cholesky!(Hermitian(changed(NaN, 2, 6)))
    @test_throws PosDefException(-1) cholesky(changed(a[2, 6] + 1e-9, 2, 6))
    @test_throws PosDefException(-1) cholesky(Symmetric(spread(a .+ im)))
    @test isposdef(spread(a)) && !isposdef(Symmetric(changed(-1, 7, 7))) && !isposdef(spread(a[:, 1:5]))
    F = cholesky(changed(-1, 5, 5); check = false)
    @test !issuccess(F) && F.info == 5
    for f in (inv, logdet, F -> F \ spread(a), F -> spread(a) / F)
        @test_throws PosDefException(5) f(F)
    end
    singular, B = changed(0, 4, 4), spread(a)
    for f in (inv, U -> U \ ones(7), U -> ldiv!(U, B), U -> B / U')
        @test_throws SingularException(4) f(UpperTriangular(singular))
    end
    @test collect(B) == a
    @test is_near(UnitUpperTriangular(singular) \ B, UnitUpperTriangular(a) \ a)
end

@testset "the first zero on a diagonal is found, whichever ranks hold it and the later ones" begin
    B = distribute(ones(7, 2))
    for layout in sample_layouts(7, 7), first in (2, 4, 7)
        a = ones(7, 7)
        a[1, 1] = NaN
        a[diagind(a)[first:7]] .= 0
        @test_throws SingularException(first) ldiv!(LowerTriangular(distribute(a, layout)), B)
    end
end

@testset "looking for a zero moves no matrix when there is none" begin
    A = distribute(ones(7, 7))
    before = statistics()
    @test COSMA.first_zero(A) == 0 && statistics() == before
end

@testset "wrong shapes, types and flags throw, on all ranks" begin
    A, oblong = distribute(ones(4, 4)), distribute(ones(3, 4))
    U = UpperTriangular(A)
    for f in (Symmetric, LowerTriangular, cholesky, B -> U * B, B -> U \ B, B -> Symmetric(A) * B,
              B -> cholesky(A + I) \ B, B -> BLAS.syrk!('U', 'N', 1, B, 0, copy(A)))
        @test_throws DimensionMismatch f(oblong)
    end
    @test_throws ArgumentError Symmetric(A, :upper)
    @test_throws ArgumentError U * Float32.(A)
    @test_throws ArgumentError transpose(Hermitian(complex(A)))
    @test status_of(() -> BLAS.syrk!('X', 'N', 1, A, 0, copy(A))) == :argument
    @test status_of(() -> lmul!(U, A)) == :argument
    @test_throws (is_last_rank ? DimensionMismatch : COSMAError) ldiv!(U, is_last_rank ? oblong : copy(A))
    @test occursin("cholesky(A)", try inv(Symmetric(A)) catch failure sprint(showerror, failure) end)
end
