! The functions of cosma.h as they are, with c_ for cosma_. Outputs are intent(inout): a failed call leaves them alone.
module cosma_c
    use, intrinsic :: iso_c_binding, only: c_char, c_int, c_int64_t, c_ptr
    implicit none
    public

    interface
        integer(c_int) function c_version(major, minor, patch) bind(c, name="cosma_version")
            import :: c_int
            implicit none
            integer(c_int), intent(inout) :: major, minor, patch
        end function c_version

        type(c_ptr) function c_status_string(status) bind(c, name="cosma_status_string")
            import :: c_int, c_ptr
            implicit none
            integer(c_int), value :: status
        end function c_status_string

        type(c_ptr) function c_last_error(handle) bind(c, name="cosma_last_error")
            import :: c_ptr
            implicit none
            type(c_ptr), value :: handle
        end function c_last_error

        integer(c_int) function c_create_f(comm, handle) bind(c, name="cosma_create_f")
            import :: c_int, c_ptr
            implicit none
            integer(c_int), value :: comm
            type(c_ptr), intent(inout) :: handle
        end function c_create_f

        integer(c_int) function c_destroy(handle) bind(c, name="cosma_destroy")
            import :: c_int, c_ptr
            implicit none
            type(c_ptr), intent(inout) :: handle
        end function c_destroy

        integer(c_int) function c_get_rank(handle, rank) bind(c, name="cosma_get_rank")
            import :: c_int, c_ptr
            implicit none
            type(c_ptr), value :: handle
            integer(c_int), intent(inout) :: rank
        end function c_get_rank

        integer(c_int) function c_get_rank_count(handle, count) bind(c, name="cosma_get_rank_count")
            import :: c_int, c_ptr
            implicit none
            type(c_ptr), value :: handle
            integer(c_int), intent(inout) :: count
        end function c_get_rank_count

        integer(c_int) function c_set_option(handle, option, value) bind(c, name="cosma_set_option")
            import :: c_int, c_int64_t, c_ptr
            implicit none
            type(c_ptr), value :: handle
            integer(c_int), value :: option
            integer(c_int64_t), value :: value
        end function c_set_option

        integer(c_int) function c_get_option(handle, option, value) bind(c, name="cosma_get_option")
            import :: c_int, c_int64_t, c_ptr
            implicit none
            type(c_ptr), value :: handle
            integer(c_int), value :: option
            integer(c_int64_t), intent(inout) :: value
        end function c_get_option

        integer(c_int) function c_get_statistic(handle, statistic, value) bind(c, name="cosma_get_statistic")
            import :: c_int, c_int64_t, c_ptr
            implicit none
            type(c_ptr), value :: handle
            integer(c_int), value :: statistic
            integer(c_int64_t), intent(inout) :: value
        end function c_get_statistic

        integer(c_int) function c_release_workspace(handle) bind(c, name="cosma_release_workspace")
            import :: c_int, c_ptr
            implicit none
            type(c_ptr), value :: handle
        end function c_release_workspace

        integer(c_int) function c_agree(handle, status, message) bind(c, name="cosma_agree")
            import :: c_char, c_int, c_ptr
            implicit none
            type(c_ptr), value :: handle
            integer(c_int), value :: status
            character(kind=c_char), intent(in) :: message(*)
        end function c_agree

        integer(c_int) function c_grid_create(handle, rows, cols, order, grid) bind(c, name="cosma_grid_create")
            import :: c_int, c_ptr
            implicit none
            type(c_ptr), value :: handle
            integer(c_int), value :: rows, cols, order
            type(c_ptr), intent(inout) :: grid
        end function c_grid_create

        integer(c_int) function c_grid_from_map(handle, rows, cols, ranks, grid) bind(c, name="cosma_grid_from_map")
            import :: c_int, c_ptr
            implicit none
            type(c_ptr), value :: handle
            integer(c_int), value :: rows, cols
            integer(c_int), intent(in) :: ranks(*)
            type(c_ptr), intent(inout) :: grid
        end function c_grid_from_map

        integer(c_int) function c_grid_size(grid, rows, cols) bind(c, name="cosma_grid_size")
            import :: c_int, c_ptr
            implicit none
            type(c_ptr), value :: grid
            integer(c_int), intent(inout) :: rows, cols
        end function c_grid_size

        integer(c_int) function c_grid_position(grid, rank, row, col) bind(c, name="cosma_grid_position")
            import :: c_int, c_ptr
            implicit none
            type(c_ptr), value :: grid
            integer(c_int), value :: rank
            integer(c_int), intent(inout) :: row, col
        end function c_grid_position

        integer(c_int) function c_grid_destroy(grid) bind(c, name="cosma_grid_destroy")
            import :: c_int, c_ptr
            implicit none
            type(c_ptr), intent(inout) :: grid
        end function c_grid_destroy

        integer(c_int) function c_layout_block_cyclic(grid, rows, cols, row_block, col_block, row_source, col_source, &
                layout) bind(c, name="cosma_layout_block_cyclic")
            import :: c_int, c_int64_t, c_ptr
            implicit none
            type(c_ptr), value :: grid
            integer(c_int64_t), value :: rows, cols, row_block, col_block
            integer(c_int), value :: row_source, col_source
            type(c_ptr), intent(inout) :: layout
        end function c_layout_block_cyclic

        integer(c_int) function c_layout_block_cyclic_first(grid, rows, cols, first_row_block, first_col_block, &
                row_block, col_block, row_source, col_source, layout) bind(c, name="cosma_layout_block_cyclic_first")
            import :: c_int, c_int64_t, c_ptr
            implicit none
            type(c_ptr), value :: grid
            integer(c_int64_t), value :: rows, cols, first_row_block, first_col_block, row_block, col_block
            integer(c_int), value :: row_source, col_source
            type(c_ptr), intent(inout) :: layout
        end function c_layout_block_cyclic_first

        integer(c_int) function c_layout_slabs(grid, row_splits, col_splits, layout) &
                bind(c, name="cosma_layout_slabs")
            import :: c_int, c_int64_t, c_ptr
            implicit none
            type(c_ptr), value :: grid
            integer(c_int64_t), intent(in) :: row_splits(*), col_splits(*)
            type(c_ptr), intent(inout) :: layout
        end function c_layout_slabs

        integer(c_int) function c_layout_tiles(handle, row_tiles, col_tiles, row_splits, col_splits, owners, layout) &
                bind(c, name="cosma_layout_tiles")
            import :: c_int, c_int64_t, c_ptr
            implicit none
            type(c_ptr), value :: handle
            integer(c_int), value :: row_tiles, col_tiles
            integer(c_int64_t), intent(in) :: row_splits(*), col_splits(*)
            integer(c_int), intent(in) :: owners(*)
            type(c_ptr), intent(inout) :: layout
        end function c_layout_tiles

        integer(c_int) function c_layout_native(handle, datatype, transa, transb, m, n, k, layout_a, layout_b, &
                layout_c) bind(c, name="cosma_layout_native")
            import :: c_char, c_int, c_int64_t, c_ptr
            implicit none
            type(c_ptr), value :: handle
            integer(c_int), value :: datatype
            character(kind=c_char), value :: transa, transb
            integer(c_int64_t), value :: m, n, k
            type(c_ptr), intent(inout) :: layout_a, layout_b, layout_c
        end function c_layout_native

        integer(c_int) function c_layout_submatrix(parent, row, col, rows, cols, view) &
                bind(c, name="cosma_layout_submatrix")
            import :: c_int, c_int64_t, c_ptr
            implicit none
            type(c_ptr), value :: parent
            integer(c_int64_t), value :: row, col, rows, cols
            type(c_ptr), intent(inout) :: view
        end function c_layout_submatrix

        integer(c_int) function c_layout_with_order(parent, order, layout) bind(c, name="cosma_layout_with_order")
            import :: c_int, c_ptr
            implicit none
            type(c_ptr), value :: parent
            integer(c_int), value :: order
            type(c_ptr), intent(inout) :: layout
        end function c_layout_with_order

        integer(c_int) function c_layout_destroy(layout) bind(c, name="cosma_layout_destroy")
            import :: c_int, c_ptr
            implicit none
            type(c_ptr), intent(inout) :: layout
        end function c_layout_destroy

        integer(c_int) function c_layout_size(layout, rows, cols) bind(c, name="cosma_layout_size")
            import :: c_int, c_int64_t, c_ptr
            implicit none
            type(c_ptr), value :: layout
            integer(c_int64_t), intent(inout) :: rows, cols
        end function c_layout_size

        integer(c_int) function c_layout_storage(layout, rows, cols, order) bind(c, name="cosma_layout_storage")
            import :: c_int, c_int64_t, c_ptr
            implicit none
            type(c_ptr), value :: layout
            integer(c_int64_t), intent(inout) :: rows, cols
            integer(c_int), intent(inout) :: order
        end function c_layout_storage

        integer(c_int) function c_layout_local_size(layout, rows, cols) bind(c, name="cosma_layout_local_size")
            import :: c_int, c_int64_t, c_ptr
            implicit none
            type(c_ptr), value :: layout
            integer(c_int64_t), intent(inout) :: rows, cols
        end function c_layout_local_size

        integer(c_int) function c_layout_global_index(layout, local_row, local_col, row, col) &
                bind(c, name="cosma_layout_global_index")
            import :: c_int, c_int64_t, c_ptr
            implicit none
            type(c_ptr), value :: layout
            integer(c_int64_t), value :: local_row, local_col
            integer(c_int64_t), intent(inout) :: row, col
        end function c_layout_global_index

        integer(c_int) function c_layout_piece_count(layout, count) bind(c, name="cosma_layout_piece_count")
            import :: c_int, c_int64_t, c_ptr
            implicit none
            type(c_ptr), value :: layout
            integer(c_int64_t), intent(inout) :: count
        end function c_layout_piece_count

        integer(c_int) function c_layout_piece(layout, piece, row_offset, col_offset, rows, cols) &
                bind(c, name="cosma_layout_piece")
            import :: c_int, c_int64_t, c_ptr
            implicit none
            type(c_ptr), value :: layout
            integer(c_int64_t), value :: piece
            integer(c_int64_t), intent(inout) :: row_offset, col_offset, rows, cols
        end function c_layout_piece

        integer(c_int) function c_layout_piece_index(layout, piece, piece_row, piece_col, row, col) &
                bind(c, name="cosma_layout_piece_index")
            import :: c_int, c_int64_t, c_ptr
            implicit none
            type(c_ptr), value :: layout
            integer(c_int64_t), value :: piece, piece_row, piece_col
            integer(c_int64_t), intent(inout) :: row, col
        end function c_layout_piece_index

        integer(c_int) function c_layout_locate(layout, row, col, rank, array_row, array_col) &
                bind(c, name="cosma_layout_locate")
            import :: c_int, c_int64_t, c_ptr
            implicit none
            type(c_ptr), value :: layout
            integer(c_int64_t), value :: row, col
            integer(c_int), intent(inout) :: rank
            integer(c_int64_t), intent(inout) :: array_row, array_col
        end function c_layout_locate

        integer(c_int) function c_query_gemm(handle, datatype, transa, transb, layout_a, layout_b, layout_c, a_is_b, &
                statistic, value) bind(c, name="cosma_query_gemm")
            import :: c_char, c_int, c_int64_t, c_ptr
            implicit none
            type(c_ptr), value :: handle, layout_a, layout_b, layout_c
            integer(c_int), value :: datatype, a_is_b, statistic
            character(kind=c_char), value :: transa, transb
            integer(c_int64_t), intent(inout) :: value
        end function c_query_gemm
    end interface
end module cosma_c
