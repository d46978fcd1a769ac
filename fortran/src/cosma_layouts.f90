! Making layouts. Rows and columns of matrices count from 1.
module cosma_layouts
    use, intrinsic :: iso_c_binding, only: c_int, c_null_ptr, c_ptr
    use, intrinsic :: iso_fortran_env, only: int32, int64
    use cosma_c, only: c_grid_size, c_layout_block_cyclic, c_layout_block_cyclic_first, c_layout_destroy, &
                       c_layout_native, c_layout_slabs, c_layout_submatrix, c_layout_tiles, c_layout_with_order
    use cosma_constants, only: COSMA_COL_MAJOR, COSMA_ERROR_ARGUMENT, COSMA_SUCCESS
    use cosma_errors, only: as_c_int, fail, report, report_indexed, text
    use cosma_grids, only: c_grid, cosma_grid_t
    use cosma_handles, only: c_handle, cosma_handle_t
    implicit none
    private
    public :: cosma_layout_t, cosma_layout_block_cyclic, cosma_layout_block_cyclic_first, &
              cosma_layout_from_descriptor, cosma_layout_slabs, cosma_layout_tiles, cosma_layout_native, &
              cosma_layout_submatrix, cosma_layout_with_order, cosma_layout_destroy
    public :: c_layout, descriptor_lld, first_letter

    type :: cosma_layout_t
        private
        type(c_ptr) :: object = c_null_ptr
        integer(int64) :: lld = 0  ! the leading dimension that a descriptor promised, or 0
    end type cosma_layout_t

    interface cosma_layout_block_cyclic
        module procedure block_cyclic_32, block_cyclic_64
    end interface cosma_layout_block_cyclic

    interface cosma_layout_block_cyclic_first
        module procedure block_cyclic_first_32, block_cyclic_first_64
    end interface cosma_layout_block_cyclic_first

    interface cosma_layout_from_descriptor
        module procedure from_descriptor_32, from_descriptor_64
    end interface cosma_layout_from_descriptor

    interface cosma_layout_slabs
        module procedure slabs_32, slabs_64
    end interface cosma_layout_slabs

    interface cosma_layout_tiles
        module procedure tiles_32, tiles_64
    end interface cosma_layout_tiles

    interface cosma_layout_native
        module procedure native_32, native_64
    end interface cosma_layout_native

    interface cosma_layout_submatrix
        module procedure submatrix_32, submatrix_64
    end interface cosma_layout_submatrix

contains

    type(c_ptr) function c_layout(layout)
        type(cosma_layout_t), intent(in) :: layout

        c_layout = layout%object
    end function c_layout

    integer(int64) function descriptor_lld(layout)
        type(cosma_layout_t), intent(in) :: layout

        descriptor_lld = layout%lld
    end function descriptor_lld

    ! As in BLAS, "Transpose" means "T".
    character(1) function first_letter(word)
        character(*), intent(in) :: word

        first_letter = word(1:min(1, len(word)))
    end function first_letter

    subroutine block_cyclic_64(grid, rows, cols, row_block, col_block, row_source, col_source, layout, stat, errmsg)
        type(cosma_grid_t), intent(in) :: grid
        integer(int64), intent(in) :: rows, cols, row_block, col_block
        integer, intent(in) :: row_source, col_source
        type(cosma_layout_t), intent(out) :: layout
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call report(c_layout_block_cyclic(c_grid(grid), rows, cols, row_block, col_block, as_c_int(row_source), &
                                          as_c_int(col_source), layout%object), stat, errmsg)
    end subroutine block_cyclic_64

    subroutine block_cyclic_32(grid, rows, cols, row_block, col_block, row_source, col_source, layout, stat, errmsg)
        type(cosma_grid_t), intent(in) :: grid
        integer(int32), intent(in) :: rows, cols, row_block, col_block
        integer, intent(in) :: row_source, col_source
        type(cosma_layout_t), intent(out) :: layout
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call block_cyclic_64(grid, int(rows, int64), int(cols, int64), int(row_block, int64), int(col_block, int64), &
                             row_source, col_source, layout, stat, errmsg)
    end subroutine block_cyclic_32

    subroutine block_cyclic_first_64(grid, rows, cols, first_row_block, first_col_block, row_block, col_block, &
                                     row_source, col_source, layout, stat, errmsg)
        type(cosma_grid_t), intent(in) :: grid
        integer(int64), intent(in) :: rows, cols, first_row_block, first_col_block, row_block, col_block
        integer, intent(in) :: row_source, col_source
        type(cosma_layout_t), intent(out) :: layout
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call report(c_layout_block_cyclic_first(c_grid(grid), rows, cols, first_row_block, first_col_block, row_block, &
                                                col_block, as_c_int(row_source), as_c_int(col_source), &
                                                layout%object), stat, errmsg)
    end subroutine block_cyclic_first_64

    subroutine block_cyclic_first_32(grid, rows, cols, first_row_block, first_col_block, row_block, col_block, &
                                     row_source, col_source, layout, stat, errmsg)
        type(cosma_grid_t), intent(in) :: grid
        integer(int32), intent(in) :: rows, cols, first_row_block, first_col_block, row_block, col_block
        integer, intent(in) :: row_source, col_source
        type(cosma_layout_t), intent(out) :: layout
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call block_cyclic_first_64(grid, int(rows, int64), int(cols, int64), int(first_row_block, int64), &
                                   int(first_col_block, int64), int(row_block, int64), int(col_block, int64), &
                                   row_source, col_source, layout, stat, errmsg)
    end subroutine block_cyclic_first_32

    ! Type 1 is (1, context, M, N, MB, NB, RSRC, CSRC, LLD). Type 2 has the first block's IMB and INB after N.
    subroutine from_descriptor_64(grid, descriptor, layout, stat, errmsg)
        type(cosma_grid_t), intent(in) :: grid
        integer(int64), intent(in) :: descriptor(:)
        type(cosma_layout_t), intent(out) :: layout
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        integer(int64) :: descriptor_type, d(11)

        descriptor_type = 0
        if (size(descriptor) > 0) descriptor_type = descriptor(1)
        if (descriptor_type == 1 .and. size(descriptor) >= 9) then
            d = [descriptor(1:6), descriptor(5:9)]
        else if (descriptor_type == 2 .and. size(descriptor) >= 11) then
            d = descriptor(1:11)
        else
            call fail(COSMA_ERROR_ARGUMENT, "cosma_layout_from_descriptor: the descriptor has type " &
                      //text(descriptor_type)//" and "//text(size(descriptor, kind=int64)) &
                      //" entries; it needs type 1 and 9 entries, or type 2 and 11", stat, errmsg)
            return
        end if
        call block_cyclic_first_64(grid, d(3), d(4), d(5), d(6), d(7), d(8), int(as_c_int(d(9))), &
                                   int(as_c_int(d(10))), layout, stat, errmsg)
        layout%lld = d(11)
    end subroutine from_descriptor_64

    subroutine from_descriptor_32(grid, descriptor, layout, stat, errmsg)
        type(cosma_grid_t), intent(in) :: grid
        integer(int32), intent(in) :: descriptor(:)
        type(cosma_layout_t), intent(out) :: layout
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call from_descriptor_64(grid, int(descriptor, int64), layout, stat, errmsg)
    end subroutine from_descriptor_32

    subroutine slabs_64(grid, row_splits, col_splits, layout, stat, errmsg)
        type(cosma_grid_t), intent(in) :: grid
        integer(int64), intent(in) :: row_splits(:), col_splits(:)
        type(cosma_layout_t), intent(out) :: layout
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        character(:), allocatable :: fault
        integer(c_int) :: status, rows, cols

        rows = 0
        cols = 0
        status = c_grid_size(c_grid(grid), rows, cols)
        if (status == COSMA_SUCCESS) then
            call check_splits("row_splits", row_splits, int(rows), fault)
            call check_splits("col_splits", col_splits, int(cols), fault)
            if (allocated(fault)) then
                call fail(COSMA_ERROR_ARGUMENT, "cosma_layout_slabs: "//fault, stat, errmsg)
                return
            end if
        end if
        call report(c_layout_slabs(c_grid(grid), row_splits - 1, col_splits - 1, layout%object), stat, errmsg)
    end subroutine slabs_64

    subroutine slabs_32(grid, row_splits, col_splits, layout, stat, errmsg)
        type(cosma_grid_t), intent(in) :: grid
        integer(int32), intent(in) :: row_splits(:), col_splits(:)
        type(cosma_layout_t), intent(out) :: layout
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call slabs_64(grid, int(row_splits, int64), int(col_splits, int64), layout, stat, errmsg)
    end subroutine slabs_32

    ! Rank owners(r, c) holds tile (r, c).
    subroutine tiles_64(handle, row_splits, col_splits, owners, layout, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        integer(int64), intent(in) :: row_splits(:), col_splits(:)
        integer, intent(in) :: owners(:, :)
        type(cosma_layout_t), intent(out) :: layout
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        character(:), allocatable :: fault

        call check_splits("row_splits", row_splits, size(owners, 1), fault)
        call check_splits("col_splits", col_splits, size(owners, 2), fault)
        if (allocated(fault)) then
            call fail(COSMA_ERROR_ARGUMENT, "cosma_layout_tiles: "//fault, stat, errmsg)
            return
        end if
        call report(c_layout_tiles(c_handle(handle), size(owners, 1, c_int), size(owners, 2, c_int), row_splits - 1, &
                                   col_splits - 1, as_c_int(owners), layout%object), stat, errmsg)
    end subroutine tiles_64

    subroutine tiles_32(handle, row_splits, col_splits, owners, layout, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        integer(int32), intent(in) :: row_splits(:), col_splits(:)
        integer, intent(in) :: owners(:, :)
        type(cosma_layout_t), intent(out) :: layout
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call tiles_64(handle, int(row_splits, int64), int(col_splits, int64), owners, layout, stat, errmsg)
    end subroutine tiles_32

    ! C cannot see the length of splits, and would word the other faults for indices from 0.
    subroutine check_splits(name, splits, parts, fault)
        character(*), intent(in) :: name
        integer(int64), intent(in) :: splits(:)
        integer, intent(in) :: parts
        character(:), allocatable, intent(inout) :: fault

        if (size(splits) /= parts + 1) then
            fault = name//" has "//text(size(splits, kind=int64))//" entries, but needs "//text(parts + 1_int64)
        else if (splits(1) /= 1) then
            fault = name//" starts at "//text(splits(1))//", but must start at 1"
        else if (any(splits(2:) < splits(:parts))) then
            fault = name//" decreases"
        end if
    end subroutine check_splits

    subroutine native_64(handle, datatype, transa, transb, m, n, k, layout_a, layout_b, layout_c, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        integer, intent(in) :: datatype
        character(*), intent(in) :: transa, transb
        integer(int64), intent(in) :: m, n, k
        type(cosma_layout_t), intent(out) :: layout_a, layout_b, layout_c
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        character(1) :: op_a, op_b

        op_a = first_letter(transa)
        op_b = first_letter(transb)
        call report(c_layout_native(c_handle(handle), as_c_int(datatype), op_a, op_b, m, n, k, layout_a%object, &
                                    layout_b%object, layout_c%object), stat, errmsg)
    end subroutine native_64

    subroutine native_32(handle, datatype, transa, transb, m, n, k, layout_a, layout_b, layout_c, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        integer, intent(in) :: datatype
        character(*), intent(in) :: transa, transb
        integer(int32), intent(in) :: m, n, k
        type(cosma_layout_t), intent(out) :: layout_a, layout_b, layout_c
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call native_64(handle, datatype, transa, transb, int(m, int64), int(n, int64), int(k, int64), layout_a, &
                       layout_b, layout_c, stat, errmsg)
    end subroutine native_32

    subroutine submatrix_64(parent, row, col, rows, cols, view, stat, errmsg)
        type(cosma_layout_t), intent(in) :: parent
        integer(int64), intent(in) :: row, col, rows, cols
        type(cosma_layout_t), intent(out) :: view
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call report_indexed(c_layout_submatrix(parent%object, row - 1, col - 1, rows, cols, view%object), [row, col], &
                            stat, errmsg)
        view%lld = parent%lld
    end subroutine submatrix_64

    subroutine submatrix_32(parent, row, col, rows, cols, view, stat, errmsg)
        type(cosma_layout_t), intent(in) :: parent
        integer(int32), intent(in) :: row, col, rows, cols
        type(cosma_layout_t), intent(out) :: view
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call submatrix_64(parent, int(row, int64), int(col, int64), int(rows, int64), int(cols, int64), view, stat, &
                          errmsg)
    end subroutine submatrix_32

    subroutine cosma_layout_with_order(parent, order, layout, stat, errmsg)
        type(cosma_layout_t), intent(in) :: parent
        integer, intent(in) :: order
        type(cosma_layout_t), intent(out) :: layout
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call report(c_layout_with_order(parent%object, as_c_int(order), layout%object), stat, errmsg)
        if (order == COSMA_COL_MAJOR) layout%lld = parent%lld
    end subroutine cosma_layout_with_order

    subroutine cosma_layout_destroy(layout, stat, errmsg)
        type(cosma_layout_t), intent(inout) :: layout
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call report(c_layout_destroy(layout%object), stat, errmsg)
    end subroutine cosma_layout_destroy
end module cosma_layouts
