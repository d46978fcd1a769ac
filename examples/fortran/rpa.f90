! The RPA correlation energy of a small model, computed as CP2K's RI-RPA computes it:
!
!     E = 1/(2 pi) * integral from 0 to infinity of [log det(1 + Q(w)) - tr Q(w)] dw,    Q(w) = S(w) S(w)^T
!
! S has a row for each auxiliary basis function and a column for each pair of an occupied and a virtual orbital.
! COSMA forms Q and factors 1 + Q where they lie: no matrix is ever gathered, and the ranks add up one number.
! The model's Q is dense, but its eigenvalues are known, and they check the energy.
!
!     mpifort rpa.f90 $(pkg-config --cflags --libs cosma-fortran) -o rpa
!     mpirun -np 4 ./rpa
program rpa
    use, intrinsic :: iso_fortran_env, only: real64
    ! allow(use-all)
    use mpi  ! not every MPI's module declares MPI_Allreduce
    use cosma, only: COSMA_ROW_MAJOR, cosma_create, cosma_destroy, cosma_get_rank, cosma_get_rank_count, &
                     cosma_grid_create, cosma_grid_destroy, cosma_grid_t, cosma_handle_t, cosma_layout_block_cyclic, &
                     cosma_layout_destroy, cosma_layout_global_index, cosma_layout_local_size, cosma_layout_locate, &
                     cosma_layout_t, cosma_potrf, cosma_syrk
    implicit none

    integer, parameter :: auxiliaries = 96, occupied = 16, virtuals = 80, pairs = occupied*virtuals
    integer, parameter :: frequencies = 16, block = 16
    real(real64), parameter :: pi = acos(-1.0_real64)

    type(cosma_handle_t) :: handle
    real(real64) :: omega(frequencies), weight(frequencies), energy, reference
    integer :: rank, ierror

    call MPI_Init(ierror)
    call cosma_create(MPI_COMM_WORLD, handle)
    call cosma_get_rank(handle, rank)

    call make_quadrature()
    energy = distributed_energy()
    reference = energy_from_eigenvalues()
    if (rank == 0) print "(a, f18.12)", "RPA correlation energy with COSMA:       ", energy, &
                                        "RPA correlation energy from eigenvalues: ", reference
    if (.not. abs(energy - reference) <= 1e-10_real64*abs(reference)) error stop "the energies differ"

    call cosma_destroy(handle)
    call MPI_Finalize(ierror)

contains

    real(real64) function distributed_energy() result(total)
        type(cosma_grid_t) :: grid
        type(cosma_layout_t) :: layout_s, layout_q
        real(real64), allocatable :: s(:, :), q(:, :)
        real(real64) :: own
        integer :: ranks, grid_rows, rows, cols, f, i, j, p, pair

        call cosma_get_rank_count(handle, ranks)
        grid_rows = int(sqrt(real(ranks, real64)))
        do while (mod(ranks, grid_rows) /= 0)
            grid_rows = grid_rows - 1
        end do
        call cosma_grid_create(handle, grid_rows, ranks/grid_rows, COSMA_ROW_MAJOR, grid)
        call cosma_layout_block_cyclic(grid, auxiliaries, pairs, block, block, 0, 0, layout_s)
        call cosma_layout_block_cyclic(grid, auxiliaries, auxiliaries, block, block, 0, 0, layout_q)
        call cosma_layout_local_size(layout_q, rows, cols)
        allocate (q(rows, cols))
        call cosma_layout_local_size(layout_s, rows, cols)
        allocate (s(rows, cols))

        own = 0
        do f = 1, frequencies
            do j = 1, cols
                do i = 1, rows
                    call cosma_layout_global_index(layout_s, i, j, p, pair)
                    s(i, j) = mode_shape(p, mode_of(pair))*coupling(pair, omega(f))
                end do
            end do
            call cosma_syrk(handle, "L", "N", 1.0_real64, s, layout_s, 0.0_real64, q, layout_q)
            own = own + weight(f)*own_integrand(q, layout_q)
        end do
        call MPI_Allreduce(own, total, 1, MPI_DOUBLE_PRECISION, MPI_SUM, MPI_COMM_WORLD, ierror)

        call cosma_layout_destroy(layout_s)
        call cosma_layout_destroy(layout_q)
        call cosma_grid_destroy(grid)
    end function distributed_energy

    ! This rank's terms of [log det(1 + Q) - tr Q] / (2 pi). Q becomes the factor L of 1 + Q = L L^T.
    real(real64) function own_integrand(q, layout) result(terms)
        real(real64), intent(inout) :: q(:, :)
        type(cosma_layout_t), intent(in) :: layout
        integer :: p, owner, i, j, info

        terms = 0
        do p = 1, auxiliaries
            call cosma_layout_locate(layout, p, p, owner, i, j)
            if (owner /= rank) cycle
            terms = terms - q(i, j)
            q(i, j) = q(i, j) + 1
        end do
        call cosma_potrf(handle, "L", q, layout, info)
        if (info /= 0) error stop "1 + Q is not positive definite"
        do p = 1, auxiliaries
            call cosma_layout_locate(layout, p, p, owner, i, j)
            if (owner == rank) terms = terms + 2*log(q(i, j))
        end do
        terms = terms/(2*pi)
    end function own_integrand

    ! The modes are orthonormal, so each is an eigenvector of Q.
    real(real64) function energy_from_eigenvalues() result(total)
        real(real64) :: eigenvalues(auxiliaries)
        integer :: f, pair

        total = 0
        do f = 1, frequencies
            eigenvalues = 0
            do pair = 1, pairs
                eigenvalues(mode_of(pair)) = eigenvalues(mode_of(pair)) + coupling(pair, omega(f))**2
            end do
            total = total + weight(f)*sum(log(1 + eigenvalues) - eigenvalues)/(2*pi)
        end do
    end function energy_from_eigenvalues

    ! Clenshaw-Curtis points and weights for the half line.
    subroutine make_quadrature()
        real(real64) :: t
        integer :: f

        do f = 1, frequencies
            t = f*pi/(2*frequencies)
            omega(f) = cos(t)/sin(t)
            weight(f) = pi/(2*frequencies*sin(t)**2)
        end do
        weight(frequencies) = weight(frequencies)/2
    end subroutine make_quadrature

    ! The model: the density of each pair is one standing wave, or mode, on a chain of auxiliary functions.
    integer function mode_of(pair)
        integer, intent(in) :: pair

        mode_of = mod(pair - 1, auxiliaries) + 1
    end function mode_of

    real(real64) function mode_shape(p, mode)
        integer, intent(in) :: p, mode

        mode_shape = sqrt(2.0_real64/(auxiliaries + 1))*sin(pi*p*mode/(auxiliaries + 1))
    end function mode_shape

    ! Evenly spaced levels around a gap, and integrals that fade with the excitation energy and for shorter waves.
    real(real64) function coupling(pair, frequency)
        integer, intent(in) :: pair
        real(real64), intent(in) :: frequency
        real(real64) :: excitation, integral
        integer :: i, a

        i = mod(pair - 1, occupied)
        a = (pair - 1)/occupied
        excitation = 0.4_real64 + 0.05_real64*i + 0.04_real64*a
        integral = 0.5_real64/((1 + excitation)*sqrt(real(mode_of(pair), real64)))
        coupling = integral*sqrt(4*excitation/(excitation**2 + frequency**2))
    end function coupling
end program rpa
