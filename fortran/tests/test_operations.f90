! Multiplying and redistributing, compared exactly with matmul, and the rules for local arrays.
module test_operations
    use, intrinsic :: iso_fortran_env, only: int64, real32, real64
    use cosma
    use harness
    implicit none
    private
    public :: run_operation_tests

    integer, parameter :: m = 13, n = 17, k = 29
    complex(real64), parameter :: alpha = (2, -1), beta = (-3, 2), one = 1, zero = 0

    ! For op(A) = A^H and op(B) = B: three different kinds of layout.
    type(cosma_layout_t) :: layout_a, layout_b, layout_c
    complex(real64) :: whole_a(k, m), whole_b(k, n), whole_c(m, n)
    complex(real64), allocatable :: local_a(:, :), local_b(:, :), local_c(:, :), local_result(:, :)

contains

    subroutine run_operation_tests()
        integer :: t

        call cosma_layout_block_cyclic(col_grid, k, m, 3, 5, 0, 0, layout_a)
        call cosma_layout_tiles(handle, [1, 9, k + 1], [1, 4, 11, n + 1], reshape([(mod(t, ranks), t=1, 6)], [2, 3]), &
                                layout_b)
        call cosma_layout_block_cyclic(row_grid, m, n, 4, 2, 0, 0, layout_c)
        whole_a = matrix(k, m, 1)
        whole_b = matrix(k, n, 2)
        whole_c = matrix(m, n, 3)
        local_a = local_part(whole_a, layout_a)
        local_b = local_part(whole_b, layout_b)
        local_c = local_part(whole_c, layout_c)
        local_result = local_part(alpha*matmul(conjg(transpose(whole_a)), whole_b) + beta*whole_c, layout_c)

        call test_complex_kinds()
        call test_real_kinds()
        call test_redistribute()
        call test_sections_are_used_in_place()
        call test_misfits_fail_everywhere()
        call test_descriptor_lld()
        call test_native_and_row_major()
        call test_views_of_one_array()
        call test_view_without_local_elements()

        call cosma_layout_destroy(layout_a)
        call cosma_layout_destroy(layout_b)
        call cosma_layout_destroy(layout_c)
    end subroutine run_operation_tests

    subroutine test_complex_kinds()
        complex(real64), allocatable :: z(:, :)
        complex(real32), allocatable :: c(:, :)

        allocate (z, source=local_c)
        call cosma_gemm(handle, "Conjugate", "n", alpha, local_a, layout_a, local_b, layout_b, beta, z, layout_c)
        call check(equal(z, local_result), "complex(real64)")

        allocate (c(size(z, 1), size(z, 2)))
        c = cmplx(local_c, kind=real32)
        call cosma_gemm(handle, "C", "N", cmplx(alpha, kind=real32), cmplx(local_a, kind=real32), layout_a, &
                        cmplx(local_b, kind=real32), layout_b, cmplx(beta, kind=real32), c, layout_c)
        call check(equal(cmplx(c, kind=real64), local_result), "complex(real32)")
    end subroutine test_complex_kinds

    subroutine test_real_kinds()
        complex(real64) :: expected(m, n)
        real(real64) :: d(size(local_c, 1), size(local_c, 2))
        real(real32) :: s(size(local_c, 1), size(local_c, 2))

        expected = 2*matmul(transpose(real(whole_a)), real(whole_b)) - 3*real(whole_c)
        d = real(local_c)
        call cosma_gemm(handle, "T", "N", 2.0_real64, real(local_a), layout_a, real(local_b), layout_b, -3.0_real64, &
                        d, layout_c)
        call check(equal(cmplx(d, kind=real64), local_part(expected, layout_c)), "real(real64)")

        s = real(local_c, real32)
        call cosma_gemm(handle, "T", "N", 2.0_real32, real(local_a, real32), layout_a, real(local_b, real32), &
                        layout_b, -3.0_real32, s, layout_c)
        call check(equal(cmplx(s, kind=real64), local_part(expected, layout_c)), "real(real32)")
    end subroutine test_real_kinds

    ! Onto a grid of one rank. The other ranks leave their arrays unallocated.
    subroutine test_redistribute()
        type(cosma_grid_t) :: lone
        type(cosma_layout_t) :: gathered
        complex(real64), allocatable :: z(:, :)
        complex(real32), allocatable :: c(:, :)
        real(real64), allocatable :: d(:, :)
        real(real32), allocatable :: s(:, :)

        call cosma_grid_create(handle, 1, 1, COSMA_ROW_MAJOR, lone)
        call cosma_layout_block_cyclic(lone, m, k, m, k, 0, 0, gathered)
        if (rank == 0) then
            allocate (z(m, k), c(m, k), d(m, k), s(m, k))
            z = 1
            c = 1
            d = 1
            s = 1
        end if
        call cosma_redistribute(handle, "C", alpha, local_a, layout_a, beta, z, gathered)
        call cosma_redistribute(handle, "C", cmplx(alpha, kind=real32), cmplx(local_a, kind=real32), layout_a, &
                                cmplx(beta, kind=real32), c, gathered)
        call cosma_redistribute(handle, "T", 2.0_real64, real(local_a), layout_a, 3.0_real64, d, gathered)
        call cosma_redistribute(handle, "T", 2.0_real32, real(local_a, real32), layout_a, 3.0_real32, s, gathered)
        if (rank == 0) then
            call check(equal(z, alpha*conjg(transpose(whole_a)) + beta), "redistribute complex(real64)")
            call check(equal(cmplx(c, kind=real64), z), "redistribute complex(real32)")
            call check(equal(one*d, one*(2*real(transpose(whole_a)) + 3)), "redistribute real(real64)")
            call check(equal(one*s, one*d), "redistribute real(real32)")
        end if
        call cosma_layout_destroy(gathered)
        call cosma_grid_destroy(lone)
    end subroutine test_redistribute

    subroutine test_sections_are_used_in_place()
        complex(real64), allocatable :: big(:, :), expected(:, :)
        integer :: cols

        cols = size(local_c, 2)
        allocate (big(m + 5, 2*cols + 3))
        big = 77
        big(3:m + 2, 2:2*cols:2) = local_c
        allocate (expected, source=big)
        expected(3:m + 2, 2:2*cols:2) = local_result
        call cosma_gemm(handle, "C", "N", alpha, local_a, layout_a, local_b, layout_b, beta, big(3:, 2::2), layout_c)
        call check(equal(big, expected), "a section that is larger than needed, with a stride between its columns")
    end subroutine test_sections_are_used_in_place

    ! Only the last rank passes the misfit.
    subroutine check_misfit(misfit, words)
        complex(real64), intent(inout), optional :: misfit(:, :)
        character(*), intent(in) :: words
        complex(real64), allocatable :: c(:, :)
        character(400) :: errmsg
        integer :: stat

        allocate (c, source=local_c)
        if (rank == ranks - 1) then
            call cosma_gemm(handle, "C", "N", alpha, local_a, layout_a, local_b, layout_b, beta, misfit, layout_c, &
                            stat, errmsg)
            call check_error(stat, errmsg, COSMA_ERROR_ARGUMENT, words)
        else
            call cosma_gemm(handle, "C", "N", alpha, local_a, layout_a, local_b, layout_b, beta, c, layout_c, stat, &
                            errmsg)
            call check_error(stat, errmsg, COSMA_ERROR_ARGUMENT, "that rank's array is too small")
            call check(equal(c, local_c), "C is untouched after an error")
        end if
    end subroutine check_misfit

    subroutine test_misfits_fail_everywhere()
        complex(real64), allocatable :: big(:, :), unallocated(:, :)
        character(400) :: errmsg
        integer :: stat

        allocate (big(2*m, n))
        big = 77
        call check_misfit(big(:m - 1, :), "c has the shape (12, 17), but its layout needs (13, ")
        call check_misfit(big(:, :size(local_c, 2) - 1), "but its layout needs")
        call check_misfit(unallocated, "c has the shape (0, 0)")
        call check_misfit(big(::2, :), "c has a stride in its first dimension")
        call check_misfit(big(m:1:-1, :), "c has a stride in its first dimension")
        call check_misfit(big(:, n:1:-1), "c has columns in reverse")

        call cosma_gemm(handle, "C", "N", zero, big(:1, :1), layout_a, local_b, layout_b, beta, big, layout_c, stat, &
                        errmsg)
        call check_error(stat, errmsg, COSMA_ERROR_ARGUMENT, "a has the shape (1, 1)")
        call cosma_redistribute(handle, "N", one, local_c, layout_c, zero, big(:2, :), layout_c, stat, errmsg)
        call check_error(stat, errmsg, COSMA_ERROR_ARGUMENT, "b has the shape (2, 17)")
        call cosma_gemm(handle, "", "N", one, local_a, layout_a, local_b, layout_b, beta, big, layout_c, stat, errmsg)
        call check_error(stat, errmsg, COSMA_ERROR_ARGUMENT, "transa")
        call check(all(abs(big - 77) <= 0), "misfits are untouched")
    end subroutine test_misfits_fail_everywhere

    subroutine test_descriptor_lld()
        type(cosma_layout_t) :: padded
        complex(real64) :: c(m + 2, n), other(m + 3, n)
        character(400) :: errmsg
        integer :: stat

        call cosma_layout_from_descriptor(row_grid, [1, 0, m, n, 4, 2, 0, 0, m + 2], padded)
        call cosma_redistribute(handle, "N", one, local_c, layout_c, zero, c, padded)
        call check(equal(c(:m, :size(local_c, 2)), local_c), "an array with the descriptor's LLD")
        call cosma_redistribute(handle, "N", one, local_c, layout_c, zero, other, padded, stat, errmsg)
        call check_error(stat, errmsg, COSMA_ERROR_ARGUMENT, "leading dimension 16, but its descriptor's LLD is 15")
        call cosma_layout_destroy(padded)
    end subroutine test_descriptor_lld

    subroutine test_native_and_row_major()
        type(cosma_layout_t) :: native(3), by_rows
        complex(real64), allocatable :: c(:, :)
        integer(int64) :: predicted, measured
        integer :: i, used, predicted_used

        call cosma_layout_native(handle, COSMA_COMPLEX_DOUBLE, "T", "N", m, n, k, native(1), native(2), native(3))
        call cosma_layout_with_order(native(3), COSMA_ROW_MAJOR, by_rows)
        call cosma_query_gemm(handle, COSMA_COMPLEX_DOUBLE, "T", "N", native(1), native(2), by_rows, .false., &
                              COSMA_STATISTIC_FLOPS, predicted)
        call cosma_query_gemm(handle, COSMA_COMPLEX_DOUBLE, "T", "N", native(1), native(2), by_rows, .false., &
                              COSMA_STATISTIC_RANKS_USED, predicted_used)

        allocate (c, source=local_part(whole_c, by_rows))
        call cosma_gemm(handle, "T", "N", one, local_part(whole_a, native(1)), native(1), &
                        local_part(whole_b, native(2)), native(2), zero, c, by_rows)
        call check(equal(c, local_part(matmul(transpose(whole_a), whole_b), by_rows)), "native layouts, C by rows")
        call cosma_get_statistic(handle, COSMA_STATISTIC_FLOPS, measured)
        call cosma_get_statistic(handle, COSMA_STATISTIC_RANKS_USED, used)
        call check(measured == predicted .and. used == predicted_used .and. used >= 1, "the query predicts the call")

        call cosma_release_workspace(handle)
        call cosma_layout_destroy(by_rows)
        do i = 1, 3
            call cosma_layout_destroy(native(i))
        end do
    end subroutine test_native_and_row_major

    ! X22 = X21 X21^T. The library can see that A is B, and whether C overlaps them, only if nothing was copied.
    subroutine test_views_of_one_array()
        integer, parameter :: order = 600, width = 450
        type(cosma_layout_t) :: whole, panel, corner
        complex(real64), allocatable :: x(:, :)
        complex(real64), allocatable, target :: local(:, :)
        character(400) :: errmsg
        integer :: symmetric, stat

        call cosma_layout_block_cyclic(row_grid, order, order, 8, 8, 0, 0, whole)
        call cosma_layout_submatrix(whole, width + 1, 1, order - width, width, panel)
        call cosma_layout_submatrix(whole, width + 1, width + 1, order - width, order - width, corner)
        allocate (x, source=matrix(order, order, 4))
        allocate (local(order + 1, order))
        call cosma_redistribute(handle, "N", one, local_part(x, whole), whole, zero, local, whole)

        call cosma_gemm(handle, "N", "T", one, local(:order, :), panel, local(:order, :), panel, zero, local, corner)
        call cosma_get_statistic(handle, COSMA_STATISTIC_SYMMETRIC, symmetric)
        call check(symmetric == 1, "the same section twice is one matrix")
        x(width + 1:, width + 1:) = matmul(x(width + 1:, :width), transpose(x(width + 1:, :width)))
        x = local_part(x, whole)
        call check(equal(local(:order, :size(x, 2)), x), "disjoint views of one array")

        call cosma_gemm(handle, "N", "T", one, local(:order, :), corner, local(:order, :), corner, zero, local, &
                        corner, stat, errmsg)
        call check(stat == COSMA_ERROR_ARGUMENT, "C may not overlap a section passed as A")
        call cosma_layout_destroy(whole)
        call cosma_layout_destroy(panel)
        call cosma_layout_destroy(corner)
    end subroutine test_views_of_one_array

    ! The first two columns are on rank 0, though the other ranks hold part of the parent.
    subroutine test_view_without_local_elements()
        type(cosma_layout_t) :: first_block
        complex(real64), allocatable :: from(:, :), to(:, :)

        call cosma_layout_submatrix(layout_c, 1, 1, m, 2, first_block)
        if (rank == 0) allocate (from, to, source=local_c)
        call cosma_redistribute(handle, "N", alpha, from, first_block, zero, to, first_block)
        if (rank == 0) call check(equal(to(:, :2), alpha*local_c(:, :2)), "a view that only one rank holds")
        call cosma_layout_destroy(first_block)
    end subroutine test_view_without_local_elements
end module test_operations
