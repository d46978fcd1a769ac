! What the tests share: MPI, a handle, two grids, checks, and matrices of small integers, whose products are exact.
module harness
    use, intrinsic :: iso_c_binding, only: c_int
    use, intrinsic :: iso_fortran_env, only: error_unit, real64
    use cosma
    implicit none
    private
    public :: start, finish, check, check_error, equal, matrix, local_part

    integer, public, protected :: world, rank, ranks
    type(cosma_handle_t), public :: handle
    type(cosma_grid_t), public, protected :: row_grid, col_grid  ! 1 x ranks, and ranks x 1
    integer :: checks = 0, failures = 0

    interface
        integer(c_int) function world_start() bind(c)
            import :: c_int
            implicit none
        end function world_start

        subroutine world_finish() bind(c)
            implicit none
        end subroutine world_finish
    end interface

contains

    subroutine start()
        world = world_start()
        call cosma_create(world, handle)
        call cosma_get_rank(handle, rank)
        call cosma_get_rank_count(handle, ranks)
        call cosma_grid_create(handle, 1, ranks, COSMA_ROW_MAJOR, row_grid)
        call cosma_grid_create(handle, ranks, 1, COSMA_ROW_MAJOR, col_grid)
    end subroutine start

    subroutine finish()
        call world_finish()
        call cosma_destroy(handle)  ! safe after MPI_Finalize, and before the grids
        call cosma_grid_destroy(row_grid)
        call cosma_grid_destroy(col_grid)
        print "(a, i0, a, i0, a, i0, a)", "rank ", rank, ": ", checks, " checks, ", failures, " failures"
        if (failures > 0) error stop 1
    end subroutine finish

    subroutine check(holds, claim)
        logical, intent(in) :: holds
        character(*), intent(in) :: claim

        checks = checks + 1
        if (holds) return
        failures = failures + 1
        write (error_unit, "(a, i0, 2a)") "rank ", rank, " FAILED: ", claim
    end subroutine check

    subroutine check_error(stat, errmsg, expected, words)
        integer, intent(in) :: stat
        integer(kind(COSMA_SUCCESS)), intent(in) :: expected
        character(*), intent(in) :: errmsg, words

        call check(stat == expected .and. index(errmsg, words) > 0, &
                   "expected '"//words//"', got "//cosma_status_string(stat)//": "//trim(errmsg))
    end subroutine check_error

    ! False for NaN.
    logical function equal(x, y)
        complex(real64), intent(in) :: x(:, :), y(:, :)

        equal = all(shape(x) == shape(y))
        if (equal) equal = all(abs(x - y) <= 0)
    end function equal

    function matrix(rows, cols, seed) result(x)
        integer, intent(in) :: rows, cols, seed
        complex(real64) :: x(rows, cols)
        integer :: i, j

        do concurrent(i=1:rows, j=1:cols)
            x(i, j) = cmplx(mod(seed + i*i + 3*j, 7) - 3, mod(seed*i + j*j, 5) - 2, real64)
        end do
    end function matrix

    ! This rank's local array of a whole matrix.
    function local_part(x, layout) result(local)
        complex(real64), intent(in) :: x(:, :)
        type(cosma_layout_t), intent(in) :: layout
        complex(real64), allocatable :: local(:, :)
        integer :: rows, cols, order, pieces, piece, first_row, first_col, i, j, row, col

        call cosma_layout_storage(layout, rows, cols, order)
        allocate (local(rows, cols))
        local = 0
        call cosma_layout_piece_count(layout, pieces)
        do piece = 1, pieces
            call cosma_layout_piece(layout, piece, first_row, first_col, rows, cols)
            do j = 1, cols
                do i = 1, rows
                    call cosma_layout_piece_index(layout, piece, i, j, row, col)
                    local(first_row + i - 1, first_col + j - 1) = x(row, col)
                end do
            end do
        end do
        if (order == COSMA_ROW_MAJOR) local = transpose(local)
    end function local_part
end module harness
