! A grid: ranks of a handle, in rows and columns. Ranks and grid positions count from 0, as in MPI and BLACS.
module cosma_grids
    use, intrinsic :: iso_c_binding, only: c_int, c_null_ptr, c_ptr
    use cosma_c, only: c_grid_create, c_grid_destroy, c_grid_from_map, c_grid_position, c_grid_size
    use cosma_errors, only: as_c_int, report
    use cosma_handles, only: c_handle, cosma_handle_t
    implicit none
    private
    public :: cosma_grid_t, cosma_grid_create, cosma_grid_from_map, cosma_grid_size, cosma_grid_position, &
              cosma_grid_destroy
    public :: c_grid

    type :: cosma_grid_t
        private
        type(c_ptr) :: object = c_null_ptr
    end type cosma_grid_t

contains

    type(c_ptr) function c_grid(grid)
        type(cosma_grid_t), intent(in) :: grid

        c_grid = grid%object
    end function c_grid

    subroutine cosma_grid_create(handle, rows, cols, order, grid, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        integer, intent(in) :: rows, cols, order
        type(cosma_grid_t), intent(out) :: grid
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call report(c_grid_create(c_handle(handle), as_c_int(rows), as_c_int(cols), as_c_int(order), &
                                  grid%object), stat, errmsg)
    end subroutine cosma_grid_create

    ! The grid has the shape of ranks.
    subroutine cosma_grid_from_map(handle, ranks, grid, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        integer, intent(in) :: ranks(:, :)
        type(cosma_grid_t), intent(out) :: grid
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call report(c_grid_from_map(c_handle(handle), size(ranks, 1, c_int), size(ranks, 2, c_int), &
                                    as_c_int(ranks), grid%object), stat, errmsg)
    end subroutine cosma_grid_from_map

    subroutine cosma_grid_size(grid, rows, cols, stat, errmsg)
        type(cosma_grid_t), intent(in) :: grid
        integer, intent(out) :: rows, cols
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        integer(c_int) :: answer(2)

        answer = 0
        call report(c_grid_size(grid%object, answer(1), answer(2)), stat, errmsg)
        rows = answer(1)
        cols = answer(2)
    end subroutine cosma_grid_size

    subroutine cosma_grid_position(grid, rank, row, col, stat, errmsg)
        type(cosma_grid_t), intent(in) :: grid
        integer, intent(in) :: rank
        integer, intent(out) :: row, col
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        integer(c_int) :: answer(2)

        answer = -1
        call report(c_grid_position(grid%object, as_c_int(rank), answer(1), answer(2)), stat, errmsg)
        row = answer(1)
        col = answer(2)
    end subroutine cosma_grid_position

    subroutine cosma_grid_destroy(grid, stat, errmsg)
        type(cosma_grid_t), intent(inout) :: grid
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call report(c_grid_destroy(grid%object), stat, errmsg)
    end subroutine cosma_grid_destroy
end module cosma_grids
