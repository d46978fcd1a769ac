# Multiplies distributed matrices and checks the results against Julia's own product.
#
#     JULIA_LOAD_PATH=PREFIX/share/julia: mpirun -np 3 julia multiply.jl
using COSMA
using LinearAlgebra
using Random

Random.seed!(1) # the same matrices on every rank, so that each can check
a, b = randn(300, 500), randn(500, 200)
product = distribute(a) * distribute(b)

# Here each rank computes only its own share of the matrix.
wave(i, j) = cis(i * j / 100)
Z = DistMatrix(wave, ComplexF64, block_cyclic((400, 150); block = 32))
gram = zeros(ComplexF64, block_cyclic((150, 150); block = 16))
mul!(gram, Z', Z)
z = wave.(1:400, (1:150)')

relative_error(X, expected) = norm(X - expected) / norm(expected)
worst = max(relative_error(product, a * b), relative_error(gram, z' * z))
worst < 1e-12 || error("the relative error is $worst")
handle_rank() == 0 && println("$(handle_size()) ranks: largest relative error $(round(worst; sigdigits = 2))")
