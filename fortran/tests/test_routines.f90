! The symmetric, triangular and Cholesky routines in all four types, against matmul on whole matrices.
module test_routines
    use, intrinsic :: iso_fortran_env, only: real32, real64
    use cosma
    use each_type, only: call_t, perform
    use harness
    implicit none
    private
    public :: run_routine_tests

    integer, parameter :: n = 13
    ! Fills what a routine must neither read nor write.
    complex(real64), parameter :: junk(n, n) = 77

    type(cosma_layout_t) :: layout_a, layout_b, layout_c
    logical :: has_lapack

    ! The case under test. For a real type, the values are real.
    character(1) :: type, uplo
    logical :: stored(n, n), diagonal(n, n)
    complex(real64) :: alpha, beta, a(n, n), b(n, n), c(n, n)
    complex(real64) :: t(n, n)  ! a well-conditioned triangle with a positive diagonal

contains

    subroutine run_routine_tests()
        type(call_t) :: probe
        integer :: i, j

        call cosma_layout_block_cyclic(col_grid, n, n, 3, 5, 0, 0, layout_a)
        call cosma_layout_tiles(handle, [1, 9, n + 1], [1, 4, 11, n + 1], reshape([(mod(i, ranks), i=1, 6)], [2, 3]), &
                                layout_b)
        call cosma_layout_block_cyclic(row_grid, n, n, 4, 2, 0, 0, layout_c)

        call choose("d", "L")
        call run("trtri", "LN", a, t, probe)
        has_lapack = probe%stat /= COSMA_ERROR_NO_LAPACK
        if (rank == 0 .and. .not. has_lapack) print "(a)", "potrf, potri and trtri are skipped: COSMA has no LAPACK"

        do i = 1, 4
            do j = 1, 2
                call choose("sdcz"(i:i), "LU"(j:j))
                call test_symmetric()
                if (i > 2) call test_hermitian()
                call test_triangular()
                call test_cholesky()
                if (has_lapack) call test_failing_minors()
            end do
        end do
        call test_errors()
        call test_ranks_without_elements()

        call cosma_layout_destroy(layout_a)
        call cosma_layout_destroy(layout_b)
        call cosma_layout_destroy(layout_c)
    end subroutine run_routine_tests

    subroutine choose(new_type, new_uplo)
        character(1), intent(in) :: new_type, new_uplo
        integer :: i, j

        type = new_type
        uplo = new_uplo
        do concurrent(i=1:n, j=1:n)
            stored(i, j) = merge(i >= j, i <= j, uplo == "L")
            diagonal(i, j) = i == j
        end do
        alpha = of_type((2.0_real64, -1.0_real64))
        beta = of_type((-3.0_real64, 2.0_real64))
        a = of_type(matrix(n, n, 1))
        b = of_type(matrix(n, n, 2))
        c = of_type(matrix(n, n, 3))
        t = merge(a/16, 0*a, stored)
        where (diagonal) t = 2 + real(t)
    end subroutine choose

    subroutine test_symmetric()
        complex(real64) :: full(n, n), product(n, n)

        call expect("gemmt", uplo//"CN", a, c, merge(alpha*times(adjoint(a), b) + beta*c, c, stored))
        full = merge(a, transpose(a), stored)
        call expect("symm", "L"//uplo, triangle(a), c, alpha*times(full, b) + beta*c)
        call expect("symm", "R"//uplo, triangle(a), c, alpha*times(b, full) + beta*c)
        call expect("syrk", uplo//"N", a, c, merge(alpha*times(a, transpose(a)) + beta*c, c, stored))
        product = alpha*times(transpose(a), b)
        call expect("syr2k", uplo//"T", a, c, merge(product + transpose(product) + beta*c, c, stored))
    end subroutine test_symmetric

    subroutine test_hermitian()
        complex(real64) :: full(n, n), product(n, n), scaled(n, n)

        full = merge(a, adjoint(a), stored)
        where (diagonal) full = real(full)
        call expect("hemm", "R"//uplo, triangle(a), c, alpha*times(b, full) + beta*c)
        scaled = real(beta)*c
        where (diagonal) scaled = real(scaled)
        call expect("herk", uplo//"C", a, c, merge(real(alpha)*times(adjoint(a), a) + scaled, c, stored))
        product = alpha*times(a, adjoint(b))
        call expect("her2k", uplo//"N", a, c, merge(product + adjoint(product) + scaled, c, stored))
    end subroutine test_hermitian

    subroutine test_triangular()
        complex(real64) :: unit(n, n)

        unit = t
        where (diagonal) unit = 1
        call expect("trmm", "L"//uplo//"CN", triangle(t), c, alpha*times(adjoint(t), c))
        call expect("trmm", "R"//uplo//"NU", triangle(t), c, alpha*times(c, unit))
        call expect("trsm", "R"//uplo//"CN", triangle(t), times(c, adjoint(t)), alpha*c)
        call expect("trsm", "L"//uplo//"NU", triangle(t), times(unit, c), alpha*c)
        call expect("tradd", uplo//"CN", a, c, merge(alpha*adjoint(a) + beta*c, c, stored))
        call expect("tradd", uplo//"NU", a, c, merge(alpha*a + beta*c, c, stored .and. .not. diagonal))
    end subroutine test_triangular

    subroutine test_cholesky()
        complex(real64) :: unit(n, n), definite(n, n)

        definite = from_factor(t)
        call expect("potrs", uplo, triangle(t), times(definite, c), c)
        if (.not. has_lapack) return
        call expect("potrf", uplo, a, triangle(definite), triangle(t))
        call expect("potri", uplo, a, triangle(t), triangle(inverse(definite)))
        call expect("trtri", uplo//"N", a, triangle(t), triangle(inverse(t)))
        unit = t
        where (diagonal) unit = 1
        call expect("trtri", uplo//"U", a, triangle(t), merge(t, triangle(inverse(unit)), diagonal))
    end subroutine test_cholesky

    subroutine test_failing_minors()
        complex(real64) :: bad(n, n)
        type(call_t) :: x

        bad = triangle(from_factor(t))
        bad(7, 7) = -1
        call run("potrf", uplo, a, bad, x)
        call check(x%stat == COSMA_ERROR_NOT_POSITIVE_DEFINITE .and. x%info == 7 .and. x%errmsg /= "", outcome(x))

        bad = triangle(t)
        bad(5, 5) = 0
        bad(9, 9) = 0
        call run("trtri", uplo//"N", a, bad, x)
        call check(x%stat == COSMA_ERROR_SINGULAR .and. x%info == 5 .and. holds(x, bad), outcome(x))
        call run("potri", uplo, a, bad, x)
        call check(x%stat == COSMA_ERROR_SINGULAR .and. x%info == 5 .and. holds(x, bad), outcome(x))
    end subroutine test_failing_minors

    subroutine test_errors()
        complex(real64), allocatable :: local(:, :)
        character(400) :: errmsg
        type(call_t) :: x
        integer :: info, stat

        call choose("z", "L")
        call run("trsm", "LXNN", t, c, x)
        call check_error(x%stat, x%errmsg, COSMA_ERROR_ARGUMENT, "uplo")
        allocate (local, source=local_part(-from_factor(t), layout_c))
        call cosma_syrk(handle, "Lower", "n", alpha, local_part(a, layout_a), layout_a, beta, local(:2, :), layout_c, &
                        stat, errmsg)
        call check_error(stat, errmsg, COSMA_ERROR_ARGUMENT, "c has the shape (2, ")
        if (.not. has_lapack) return

        ! Only rank 0 passes the misfit.
        call cosma_potrf(handle, "L", local(:merge(2, n, rank == 0), :), layout_c, info, stat, errmsg)
        call check(stat == COSMA_ERROR_ARGUMENT .and. info == 0, "potrf refuses a misfit on every rank")
        if (rank == 0) call check_error(stat, errmsg, COSMA_ERROR_ARGUMENT, "cosma_potrf: on rank 0, a has the shape")
        call cosma_potrf(handle, "Lower", local, layout_c, info)
        call check(info == 1, "without stat, info tells of a matrix that is not positive definite")
    end subroutine test_errors

    ! The first two columns are on rank 0. The other ranks pass arrays that are empty, or not allocated.
    subroutine test_ranks_without_elements()
        type(cosma_layout_t) :: corner
        real(real64), allocatable :: s(:, :), q(:, :)
        integer :: info

        call cosma_layout_submatrix(layout_c, 1, 1, 2, 2, corner)
        if (rank == 0) then
            allocate (s(n, n), q(n, n))
            s(:2, :2) = reshape([2, 3, 0, 4], [2, 2])
            q = 0
        end if
        call cosma_syrk(handle, "L", "N", 1.0_real64, s, corner, 0.0_real64, q, corner)
        if (rank == 0) call check(all(abs(q(:2, :2) - reshape([4, 6, 0, 25], [2, 2])) <= 0), "syrk on one rank")
        if (has_lapack) then
            if (rank /= 0) allocate (q(0, 0))
            call cosma_potrf(handle, "L", q, corner, info)
            call check(info == 0, "potrf succeeds on ranks that hold nothing")
            if (rank == 0) call check(all(abs(q(:2, :2) - s(:2, :2)) <= 1e-14_real64), "potrf on one rank")
        end if
        call cosma_layout_destroy(corner)
    end subroutine test_ranks_without_elements

    subroutine run(routine, flags, input, output, x)
        character(*), intent(in) :: routine, flags
        complex(real64), intent(in) :: input(n, n), output(n, n)
        type(call_t), intent(out) :: x

        x = call_t(type, routine, flags, alpha, beta, null(), null(), null(), layout_a, layout_b, layout_c)
        allocate (x%a, source=local_part(input, layout_a))
        allocate (x%b, source=local_part(b, layout_b))
        allocate (x%c, source=local_part(output, layout_c))
        call perform(x)
    end subroutine run

    subroutine expect(routine, flags, input, before, after)
        character(*), intent(in) :: routine, flags
        complex(real64), intent(in) :: input(n, n), before(n, n), after(n, n)
        type(call_t) :: x

        call run(routine, flags, input, before, x)
        call check(x%stat == COSMA_SUCCESS .and. holds(x, after), outcome(x))
        if (any(routine == ["potrf", "potri", "trtri"])) call check(x%info == 0, outcome(x))
    end subroutine expect

    ! Whether the call's output is this matrix, but for rounding. False for NaN.
    logical function holds(x, whole)
        type(call_t), intent(in) :: x
        complex(real64), intent(in) :: whole(n, n)
        complex(real64), allocatable :: local(:, :)
        real(real64) :: rounding

        rounding = merge(real(epsilon(1.0_real32), real64), epsilon(1.0_real64), scan(type, "sc") > 0)
        allocate (local, source=local_part(whole, layout_c))
        holds = all(abs(x%c - local) <= 10*n*rounding*(1 + abs(local)))
    end function holds

    function outcome(x) result(words)
        type(call_t), intent(in) :: x
        character(500) :: words

        write (words, "(5a, i0, a, i0, 2a)") x%type, x%routine, " ", x%flags, ": stat ", x%stat, ", info ", x%info, &
            " ", trim(x%errmsg)
    end function outcome

    elemental complex(real64) function of_type(z)
        complex(real64), intent(in) :: z

        of_type = z
        if (scan(type, "sd") > 0) of_type = real(z)
    end function of_type

    function times(x, y)
        complex(real64), intent(in) :: x(n, n), y(n, n)
        complex(real64) :: times(n, n)

        times = matmul(x, y)
    end function times

    function adjoint(x)
        complex(real64), intent(in) :: x(n, n)
        complex(real64) :: adjoint(n, n)

        adjoint = conjg(transpose(x))
    end function adjoint

    function triangle(x)
        complex(real64), intent(in) :: x(n, n)
        complex(real64) :: triangle(n, n)

        triangle = merge(x, junk, stored)
    end function triangle

    function from_factor(factor) result(x)
        complex(real64), intent(in) :: factor(n, n)
        complex(real64) :: x(n, n)

        x = merge(times(factor, adjoint(factor)), times(adjoint(factor), factor), uplo == "L")
    end function from_factor

    ! By Gauss and Jordan. These matrices need no pivoting.
    function inverse(x)
        complex(real64), intent(in) :: x(n, n)
        complex(real64) :: inverse(n, n), both(n, 2*n)
        integer :: i, j

        both(:, :n) = x
        both(:, n + 1:) = merge(1, 0, diagonal)
        do j = 1, n
            both(j, :) = both(j, :)/both(j, j)
            do i = 1, n
                if (i /= j) both(i, :) = both(i, :) - both(i, j)*both(j, :)
            end do
        end do
        inverse = both(:, n + 1:)
    end function inverse
end module test_routines
