# Generated from cosma.i by bindings/julia/generate.py. Do not edit.

"The C ABI as `cosma.h` declares it: nothing is checked, and indices count from 0."
module LibCOSMA

using ..COSMA: library_symbol

const COSMA_VERSION_MAJOR = 1

const COSMA_VERSION_MINOR = 1

const COSMA_VERSION_PATCH = 0

abstract type cosma_handle_s end
const cosma_handle_t = Ptr{cosma_handle_s}

abstract type cosma_grid_s end
const cosma_grid_t = Ptr{cosma_grid_s}

abstract type cosma_layout_s end
const cosma_layout_t = Ptr{cosma_layout_s}

@enum cosma_status_t::Cint begin
    COSMA_SUCCESS = 0
    COSMA_ERROR_ARGUMENT = 1
    COSMA_ERROR_MISMATCH = 2
    COSMA_ERROR_OUT_OF_MEMORY = 3
    COSMA_ERROR_MEMORY_LIMIT = 4
    COSMA_ERROR_OVERFLOW = 5
    COSMA_ERROR_ENVIRONMENT = 6
    COSMA_ERROR_MPI_NOT_RUNNING = 7
    COSMA_ERROR_MPI = 8
    COSMA_ERROR_INTERNAL = 9
    COSMA_ERROR_NOT_POSITIVE_DEFINITE = 10
    COSMA_ERROR_SINGULAR = 11
    COSMA_ERROR_NO_LAPACK = 12
end

@enum cosma_order_t::Cint begin
    COSMA_ROW_MAJOR = 1
    COSMA_COL_MAJOR = 2
end

@enum cosma_datatype_t::Cint begin
    COSMA_FLOAT = 1
    COSMA_DOUBLE = 2
    COSMA_COMPLEX_FLOAT = 3
    COSMA_COMPLEX_DOUBLE = 4
end

const COSMA_REPLICATED = -1

const COSMA_AUTO = -1

const COSMA_UNLIMITED = -2

@enum cosma_option_t::Cint begin
    COSMA_OPTION_MEMORY_LIMIT = 1
    COSMA_OPTION_TRANSPORT = 2
    COSMA_OPTION_OVERLAP = 3
    COSMA_OPTION_ALGORITHM = 4
    COSMA_OPTION_OBJECTIVE = 5
    COSMA_OPTION_MAX_IDLE_PERCENT = 6
    COSMA_OPTION_LOG = 7
    COSMA_OPTION_SHARED_MEMORY = 8
end

@enum cosma_transport_t::Cint begin
    COSMA_TRANSPORT_TWO_SIDED = 1
    COSMA_TRANSPORT_ONE_SIDED = 2
end

@enum cosma_algorithm_t::Cint begin
    COSMA_ALGORITHM_AUTO = 0
    COSMA_ALGORITHM_SUMMA = 1
    COSMA_ALGORITHM_25D = 2
    COSMA_ALGORITHM_CARMA = 3
end

@enum cosma_objective_t::Cint begin
    COSMA_OBJECTIVE_TIME = 1
    COSMA_OBJECTIVE_VOLUME = 2
end

@enum cosma_statistic_t::Cint begin
    COSMA_STATISTIC_GRID_M = 1
    COSMA_STATISTIC_GRID_N = 2
    COSMA_STATISTIC_GRID_K = 3
    COSMA_STATISTIC_RANKS_USED = 4
    COSMA_STATISTIC_ROUNDS = 5
    COSMA_STATISTIC_WORKSPACE_BYTES = 6
    COSMA_STATISTIC_SYMMETRIC = 7
    COSMA_STATISTIC_BYTES_SENT = 8
    COSMA_STATISTIC_BYTES_RECEIVED = 9
    COSMA_STATISTIC_FLOPS = 10
    COSMA_STATISTIC_NANOSECONDS = 11
    COSMA_STATISTIC_NODES = 12
    COSMA_STATISTIC_NETWORK_BYTES_SENT = 13
    COSMA_STATISTIC_NETWORK_BYTES_RECEIVED = 14
end

function cosma_version(major, minor, patch)
    return ccall(library_symbol(:cosma_version), cosma_status_t,
        (Ptr{Cint}, Ptr{Cint}, Ptr{Cint},),
        major, minor, patch)
end

function cosma_status_string(status)
    return ccall(library_symbol(:cosma_status_string), Cstring,
        (cosma_status_t,),
        status)
end

function cosma_last_error(handle)
    return ccall(library_symbol(:cosma_last_error), Cstring,
        (cosma_handle_t,),
        handle)
end

function cosma_create_f(comm, handle)
    return ccall(library_symbol(:cosma_create_f), cosma_status_t,
        (Cint, Ptr{cosma_handle_t},),
        comm, handle)
end

function cosma_destroy(handle)
    return ccall(library_symbol(:cosma_destroy), cosma_status_t,
        (Ptr{cosma_handle_t},),
        handle)
end

function cosma_get_rank(handle, rank)
    return ccall(library_symbol(:cosma_get_rank), cosma_status_t,
        (cosma_handle_t, Ptr{Cint},),
        handle, rank)
end

function cosma_get_rank_count(handle, count)
    return ccall(library_symbol(:cosma_get_rank_count), cosma_status_t,
        (cosma_handle_t, Ptr{Cint},),
        handle, count)
end

function cosma_set_option(handle, option, value)
    return ccall(library_symbol(:cosma_set_option), cosma_status_t,
        (cosma_handle_t, cosma_option_t, Int64,),
        handle, option, value)
end

function cosma_get_option(handle, option, value)
    return ccall(library_symbol(:cosma_get_option), cosma_status_t,
        (cosma_handle_t, cosma_option_t, Ptr{Int64},),
        handle, option, value)
end

function cosma_get_statistic(handle, statistic, value)
    return ccall(library_symbol(:cosma_get_statistic), cosma_status_t,
        (cosma_handle_t, cosma_statistic_t, Ptr{Int64},),
        handle, statistic, value)
end

function cosma_release_workspace(handle)
    return ccall(library_symbol(:cosma_release_workspace), cosma_status_t,
        (cosma_handle_t,),
        handle)
end

function cosma_agree(handle, status, message)
    return ccall(library_symbol(:cosma_agree), cosma_status_t,
        (cosma_handle_t, cosma_status_t, Cstring,),
        handle, status, message)
end

function cosma_grid_create(handle, rows, cols, order, grid)
    return ccall(library_symbol(:cosma_grid_create), cosma_status_t,
        (cosma_handle_t, Cint, Cint, cosma_order_t, Ptr{cosma_grid_t},),
        handle, rows, cols, order, grid)
end

function cosma_grid_from_map(handle, rows, cols, ranks, grid)
    return ccall(library_symbol(:cosma_grid_from_map), cosma_status_t,
        (cosma_handle_t, Cint, Cint, Ptr{Cint}, Ptr{cosma_grid_t},),
        handle, rows, cols, ranks, grid)
end

function cosma_grid_size(grid, rows, cols)
    return ccall(library_symbol(:cosma_grid_size), cosma_status_t,
        (cosma_grid_t, Ptr{Cint}, Ptr{Cint},),
        grid, rows, cols)
end

function cosma_grid_position(grid, rank, row, col)
    return ccall(library_symbol(:cosma_grid_position), cosma_status_t,
        (cosma_grid_t, Cint, Ptr{Cint}, Ptr{Cint},),
        grid, rank, row, col)
end

function cosma_grid_destroy(grid)
    return ccall(library_symbol(:cosma_grid_destroy), cosma_status_t,
        (Ptr{cosma_grid_t},),
        grid)
end

function cosma_layout_block_cyclic(grid, rows, cols, row_block, col_block, row_source, col_source, layout)
    return ccall(library_symbol(:cosma_layout_block_cyclic), cosma_status_t,
        (cosma_grid_t, Int64, Int64, Int64, Int64, Cint, Cint, Ptr{cosma_layout_t},),
        grid, rows, cols, row_block, col_block, row_source, col_source, layout)
end

function cosma_layout_block_cyclic_first(grid, rows, cols, first_row_block, first_col_block, row_block, col_block, row_source, col_source, layout)
    return ccall(library_symbol(:cosma_layout_block_cyclic_first), cosma_status_t,
        (cosma_grid_t, Int64, Int64, Int64, Int64, Int64, Int64, Cint, Cint, Ptr{cosma_layout_t},),
        grid, rows, cols, first_row_block, first_col_block, row_block, col_block, row_source, col_source, layout)
end

function cosma_layout_slabs(grid, row_splits, col_splits, layout)
    return ccall(library_symbol(:cosma_layout_slabs), cosma_status_t,
        (cosma_grid_t, Ptr{Int64}, Ptr{Int64}, Ptr{cosma_layout_t},),
        grid, row_splits, col_splits, layout)
end

function cosma_layout_tiles(handle, row_tiles, col_tiles, row_splits, col_splits, owners, layout)
    return ccall(library_symbol(:cosma_layout_tiles), cosma_status_t,
        (cosma_handle_t, Cint, Cint, Ptr{Int64}, Ptr{Int64}, Ptr{Cint}, Ptr{cosma_layout_t},),
        handle, row_tiles, col_tiles, row_splits, col_splits, owners, layout)
end

function cosma_layout_native(handle, datatype, transa, transb, m, n, k, layout_a, layout_b, layout_c)
    return ccall(library_symbol(:cosma_layout_native), cosma_status_t,
        (cosma_handle_t, cosma_datatype_t, Cchar, Cchar, Int64, Int64, Int64, Ptr{cosma_layout_t}, Ptr{cosma_layout_t}, Ptr{cosma_layout_t},),
        handle, datatype, transa, transb, m, n, k, layout_a, layout_b, layout_c)
end

function cosma_layout_submatrix(parent, row, col, rows, cols, view)
    return ccall(library_symbol(:cosma_layout_submatrix), cosma_status_t,
        (cosma_layout_t, Int64, Int64, Int64, Int64, Ptr{cosma_layout_t},),
        parent, row, col, rows, cols, view)
end

function cosma_layout_with_order(parent, order, layout)
    return ccall(library_symbol(:cosma_layout_with_order), cosma_status_t,
        (cosma_layout_t, cosma_order_t, Ptr{cosma_layout_t},),
        parent, order, layout)
end

function cosma_layout_destroy(layout)
    return ccall(library_symbol(:cosma_layout_destroy), cosma_status_t,
        (Ptr{cosma_layout_t},),
        layout)
end

function cosma_layout_size(layout, rows, cols)
    return ccall(library_symbol(:cosma_layout_size), cosma_status_t,
        (cosma_layout_t, Ptr{Int64}, Ptr{Int64},),
        layout, rows, cols)
end

function cosma_layout_storage(layout, rows, cols, order)
    return ccall(library_symbol(:cosma_layout_storage), cosma_status_t,
        (cosma_layout_t, Ptr{Int64}, Ptr{Int64}, Ptr{cosma_order_t},),
        layout, rows, cols, order)
end

function cosma_layout_local_size(layout, rows, cols)
    return ccall(library_symbol(:cosma_layout_local_size), cosma_status_t,
        (cosma_layout_t, Ptr{Int64}, Ptr{Int64},),
        layout, rows, cols)
end

function cosma_layout_global_index(layout, local_row, local_col, row, col)
    return ccall(library_symbol(:cosma_layout_global_index), cosma_status_t,
        (cosma_layout_t, Int64, Int64, Ptr{Int64}, Ptr{Int64},),
        layout, local_row, local_col, row, col)
end

function cosma_layout_piece_count(layout, count)
    return ccall(library_symbol(:cosma_layout_piece_count), cosma_status_t,
        (cosma_layout_t, Ptr{Int64},),
        layout, count)
end

function cosma_layout_piece(layout, piece, row_offset, col_offset, rows, cols)
    return ccall(library_symbol(:cosma_layout_piece), cosma_status_t,
        (cosma_layout_t, Int64, Ptr{Int64}, Ptr{Int64}, Ptr{Int64}, Ptr{Int64},),
        layout, piece, row_offset, col_offset, rows, cols)
end

function cosma_layout_piece_index(layout, piece, piece_row, piece_col, row, col)
    return ccall(library_symbol(:cosma_layout_piece_index), cosma_status_t,
        (cosma_layout_t, Int64, Int64, Int64, Ptr{Int64}, Ptr{Int64},),
        layout, piece, piece_row, piece_col, row, col)
end

function cosma_layout_locate(layout, row, col, rank, array_row, array_col)
    return ccall(library_symbol(:cosma_layout_locate), cosma_status_t,
        (cosma_layout_t, Int64, Int64, Ptr{Cint}, Ptr{Int64}, Ptr{Int64},),
        layout, row, col, rank, array_row, array_col)
end

function cosma_sgemm(handle, transa, transb, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_sgemm), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cfloat, Ptr{Cfloat}, Int64, cosma_layout_t, Ptr{Cfloat}, Int64, cosma_layout_t, Cfloat, Ptr{Cfloat}, Int64, cosma_layout_t,),
        handle, transa, transb, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_dgemm(handle, transa, transb, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_dgemm), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cdouble, Ptr{Cdouble}, Int64, cosma_layout_t, Ptr{Cdouble}, Int64, cosma_layout_t, Cdouble, Ptr{Cdouble}, Int64, cosma_layout_t,),
        handle, transa, transb, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_cgemm(handle, transa, transb, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_cgemm), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, transa, transb, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_zgemm(handle, transa, transb, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_zgemm), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, transa, transb, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_query_gemm(handle, datatype, transa, transb, layout_a, layout_b, layout_c, a_is_b, statistic, value)
    return ccall(library_symbol(:cosma_query_gemm), cosma_status_t,
        (cosma_handle_t, cosma_datatype_t, Cchar, Cchar, cosma_layout_t, cosma_layout_t, cosma_layout_t, Cint, cosma_statistic_t, Ptr{Int64},),
        handle, datatype, transa, transb, layout_a, layout_b, layout_c, a_is_b, statistic, value)
end

function cosma_sredistribute(handle, trans, alpha, a, lda, layout_a, beta, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_sredistribute), cosma_status_t,
        (cosma_handle_t, Cchar, Cfloat, Ptr{Cfloat}, Int64, cosma_layout_t, Cfloat, Ptr{Cfloat}, Int64, cosma_layout_t,),
        handle, trans, alpha, a, lda, layout_a, beta, b, ldb, layout_b)
end

function cosma_dredistribute(handle, trans, alpha, a, lda, layout_a, beta, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_dredistribute), cosma_status_t,
        (cosma_handle_t, Cchar, Cdouble, Ptr{Cdouble}, Int64, cosma_layout_t, Cdouble, Ptr{Cdouble}, Int64, cosma_layout_t,),
        handle, trans, alpha, a, lda, layout_a, beta, b, ldb, layout_b)
end

function cosma_credistribute(handle, trans, alpha, a, lda, layout_a, beta, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_credistribute), cosma_status_t,
        (cosma_handle_t, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, trans, alpha, a, lda, layout_a, beta, b, ldb, layout_b)
end

function cosma_zredistribute(handle, trans, alpha, a, lda, layout_a, beta, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_zredistribute), cosma_status_t,
        (cosma_handle_t, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, trans, alpha, a, lda, layout_a, beta, b, ldb, layout_b)
end

function cosma_sgemmt(handle, uplo, transa, transb, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_sgemmt), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cchar, Cfloat, Ptr{Cfloat}, Int64, cosma_layout_t, Ptr{Cfloat}, Int64, cosma_layout_t, Cfloat, Ptr{Cfloat}, Int64, cosma_layout_t,),
        handle, uplo, transa, transb, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_dgemmt(handle, uplo, transa, transb, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_dgemmt), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cchar, Cdouble, Ptr{Cdouble}, Int64, cosma_layout_t, Ptr{Cdouble}, Int64, cosma_layout_t, Cdouble, Ptr{Cdouble}, Int64, cosma_layout_t,),
        handle, uplo, transa, transb, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_cgemmt(handle, uplo, transa, transb, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_cgemmt), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, uplo, transa, transb, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_zgemmt(handle, uplo, transa, transb, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_zgemmt), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, uplo, transa, transb, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_ssymm(handle, side, uplo, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_ssymm), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cfloat, Ptr{Cfloat}, Int64, cosma_layout_t, Ptr{Cfloat}, Int64, cosma_layout_t, Cfloat, Ptr{Cfloat}, Int64, cosma_layout_t,),
        handle, side, uplo, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_dsymm(handle, side, uplo, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_dsymm), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cdouble, Ptr{Cdouble}, Int64, cosma_layout_t, Ptr{Cdouble}, Int64, cosma_layout_t, Cdouble, Ptr{Cdouble}, Int64, cosma_layout_t,),
        handle, side, uplo, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_csymm(handle, side, uplo, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_csymm), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, side, uplo, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_zsymm(handle, side, uplo, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_zsymm), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, side, uplo, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_chemm(handle, side, uplo, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_chemm), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, side, uplo, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_zhemm(handle, side, uplo, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_zhemm), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, side, uplo, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_ssyrk(handle, uplo, trans, alpha, a, lda, layout_a, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_ssyrk), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cfloat, Ptr{Cfloat}, Int64, cosma_layout_t, Cfloat, Ptr{Cfloat}, Int64, cosma_layout_t,),
        handle, uplo, trans, alpha, a, lda, layout_a, beta, c, ldc, layout_c)
end

function cosma_dsyrk(handle, uplo, trans, alpha, a, lda, layout_a, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_dsyrk), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cdouble, Ptr{Cdouble}, Int64, cosma_layout_t, Cdouble, Ptr{Cdouble}, Int64, cosma_layout_t,),
        handle, uplo, trans, alpha, a, lda, layout_a, beta, c, ldc, layout_c)
end

function cosma_csyrk(handle, uplo, trans, alpha, a, lda, layout_a, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_csyrk), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, uplo, trans, alpha, a, lda, layout_a, beta, c, ldc, layout_c)
end

function cosma_zsyrk(handle, uplo, trans, alpha, a, lda, layout_a, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_zsyrk), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, uplo, trans, alpha, a, lda, layout_a, beta, c, ldc, layout_c)
end

function cosma_cherk(handle, uplo, trans, alpha, a, lda, layout_a, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_cherk), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cfloat, Ptr{Cvoid}, Int64, cosma_layout_t, Cfloat, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, uplo, trans, alpha, a, lda, layout_a, beta, c, ldc, layout_c)
end

function cosma_zherk(handle, uplo, trans, alpha, a, lda, layout_a, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_zherk), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cdouble, Ptr{Cvoid}, Int64, cosma_layout_t, Cdouble, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, uplo, trans, alpha, a, lda, layout_a, beta, c, ldc, layout_c)
end

function cosma_ssyr2k(handle, uplo, trans, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_ssyr2k), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cfloat, Ptr{Cfloat}, Int64, cosma_layout_t, Ptr{Cfloat}, Int64, cosma_layout_t, Cfloat, Ptr{Cfloat}, Int64, cosma_layout_t,),
        handle, uplo, trans, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_dsyr2k(handle, uplo, trans, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_dsyr2k), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cdouble, Ptr{Cdouble}, Int64, cosma_layout_t, Ptr{Cdouble}, Int64, cosma_layout_t, Cdouble, Ptr{Cdouble}, Int64, cosma_layout_t,),
        handle, uplo, trans, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_csyr2k(handle, uplo, trans, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_csyr2k), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, uplo, trans, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_zsyr2k(handle, uplo, trans, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_zsyr2k), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, uplo, trans, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_cher2k(handle, uplo, trans, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_cher2k), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Int64, cosma_layout_t, Cfloat, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, uplo, trans, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_zher2k(handle, uplo, trans, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
    return ccall(library_symbol(:cosma_zher2k), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Int64, cosma_layout_t, Cdouble, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, uplo, trans, alpha, a, lda, layout_a, b, ldb, layout_b, beta, c, ldc, layout_c)
end

function cosma_strmm(handle, side, uplo, trans, diag, alpha, a, lda, layout_a, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_strmm), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cchar, Cchar, Cfloat, Ptr{Cfloat}, Int64, cosma_layout_t, Ptr{Cfloat}, Int64, cosma_layout_t,),
        handle, side, uplo, trans, diag, alpha, a, lda, layout_a, b, ldb, layout_b)
end

function cosma_dtrmm(handle, side, uplo, trans, diag, alpha, a, lda, layout_a, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_dtrmm), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cchar, Cchar, Cdouble, Ptr{Cdouble}, Int64, cosma_layout_t, Ptr{Cdouble}, Int64, cosma_layout_t,),
        handle, side, uplo, trans, diag, alpha, a, lda, layout_a, b, ldb, layout_b)
end

function cosma_ctrmm(handle, side, uplo, trans, diag, alpha, a, lda, layout_a, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_ctrmm), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, side, uplo, trans, diag, alpha, a, lda, layout_a, b, ldb, layout_b)
end

function cosma_ztrmm(handle, side, uplo, trans, diag, alpha, a, lda, layout_a, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_ztrmm), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, side, uplo, trans, diag, alpha, a, lda, layout_a, b, ldb, layout_b)
end

function cosma_strsm(handle, side, uplo, trans, diag, alpha, a, lda, layout_a, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_strsm), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cchar, Cchar, Cfloat, Ptr{Cfloat}, Int64, cosma_layout_t, Ptr{Cfloat}, Int64, cosma_layout_t,),
        handle, side, uplo, trans, diag, alpha, a, lda, layout_a, b, ldb, layout_b)
end

function cosma_dtrsm(handle, side, uplo, trans, diag, alpha, a, lda, layout_a, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_dtrsm), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cchar, Cchar, Cdouble, Ptr{Cdouble}, Int64, cosma_layout_t, Ptr{Cdouble}, Int64, cosma_layout_t,),
        handle, side, uplo, trans, diag, alpha, a, lda, layout_a, b, ldb, layout_b)
end

function cosma_ctrsm(handle, side, uplo, trans, diag, alpha, a, lda, layout_a, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_ctrsm), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, side, uplo, trans, diag, alpha, a, lda, layout_a, b, ldb, layout_b)
end

function cosma_ztrsm(handle, side, uplo, trans, diag, alpha, a, lda, layout_a, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_ztrsm), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, side, uplo, trans, diag, alpha, a, lda, layout_a, b, ldb, layout_b)
end

function cosma_stradd(handle, uplo, trans, diag, alpha, a, lda, layout_a, beta, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_stradd), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cchar, Cfloat, Ptr{Cfloat}, Int64, cosma_layout_t, Cfloat, Ptr{Cfloat}, Int64, cosma_layout_t,),
        handle, uplo, trans, diag, alpha, a, lda, layout_a, beta, b, ldb, layout_b)
end

function cosma_dtradd(handle, uplo, trans, diag, alpha, a, lda, layout_a, beta, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_dtradd), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cchar, Cdouble, Ptr{Cdouble}, Int64, cosma_layout_t, Cdouble, Ptr{Cdouble}, Int64, cosma_layout_t,),
        handle, uplo, trans, diag, alpha, a, lda, layout_a, beta, b, ldb, layout_b)
end

function cosma_ctradd(handle, uplo, trans, diag, alpha, a, lda, layout_a, beta, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_ctradd), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, uplo, trans, diag, alpha, a, lda, layout_a, beta, b, ldb, layout_b)
end

function cosma_ztradd(handle, uplo, trans, diag, alpha, a, lda, layout_a, beta, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_ztradd), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Cchar, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, uplo, trans, diag, alpha, a, lda, layout_a, beta, b, ldb, layout_b)
end

function cosma_spotrf(handle, uplo, a, lda, layout_a, info)
    return ccall(library_symbol(:cosma_spotrf), cosma_status_t,
        (cosma_handle_t, Cchar, Ptr{Cfloat}, Int64, cosma_layout_t, Ptr{Int64},),
        handle, uplo, a, lda, layout_a, info)
end

function cosma_dpotrf(handle, uplo, a, lda, layout_a, info)
    return ccall(library_symbol(:cosma_dpotrf), cosma_status_t,
        (cosma_handle_t, Cchar, Ptr{Cdouble}, Int64, cosma_layout_t, Ptr{Int64},),
        handle, uplo, a, lda, layout_a, info)
end

function cosma_cpotrf(handle, uplo, a, lda, layout_a, info)
    return ccall(library_symbol(:cosma_cpotrf), cosma_status_t,
        (cosma_handle_t, Cchar, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Int64},),
        handle, uplo, a, lda, layout_a, info)
end

function cosma_zpotrf(handle, uplo, a, lda, layout_a, info)
    return ccall(library_symbol(:cosma_zpotrf), cosma_status_t,
        (cosma_handle_t, Cchar, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Int64},),
        handle, uplo, a, lda, layout_a, info)
end

function cosma_spotrs(handle, uplo, a, lda, layout_a, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_spotrs), cosma_status_t,
        (cosma_handle_t, Cchar, Ptr{Cfloat}, Int64, cosma_layout_t, Ptr{Cfloat}, Int64, cosma_layout_t,),
        handle, uplo, a, lda, layout_a, b, ldb, layout_b)
end

function cosma_dpotrs(handle, uplo, a, lda, layout_a, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_dpotrs), cosma_status_t,
        (cosma_handle_t, Cchar, Ptr{Cdouble}, Int64, cosma_layout_t, Ptr{Cdouble}, Int64, cosma_layout_t,),
        handle, uplo, a, lda, layout_a, b, ldb, layout_b)
end

function cosma_cpotrs(handle, uplo, a, lda, layout_a, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_cpotrs), cosma_status_t,
        (cosma_handle_t, Cchar, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, uplo, a, lda, layout_a, b, ldb, layout_b)
end

function cosma_zpotrs(handle, uplo, a, lda, layout_a, b, ldb, layout_b)
    return ccall(library_symbol(:cosma_zpotrs), cosma_status_t,
        (cosma_handle_t, Cchar, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Cvoid}, Int64, cosma_layout_t,),
        handle, uplo, a, lda, layout_a, b, ldb, layout_b)
end

function cosma_spotri(handle, uplo, a, lda, layout_a, info)
    return ccall(library_symbol(:cosma_spotri), cosma_status_t,
        (cosma_handle_t, Cchar, Ptr{Cfloat}, Int64, cosma_layout_t, Ptr{Int64},),
        handle, uplo, a, lda, layout_a, info)
end

function cosma_dpotri(handle, uplo, a, lda, layout_a, info)
    return ccall(library_symbol(:cosma_dpotri), cosma_status_t,
        (cosma_handle_t, Cchar, Ptr{Cdouble}, Int64, cosma_layout_t, Ptr{Int64},),
        handle, uplo, a, lda, layout_a, info)
end

function cosma_cpotri(handle, uplo, a, lda, layout_a, info)
    return ccall(library_symbol(:cosma_cpotri), cosma_status_t,
        (cosma_handle_t, Cchar, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Int64},),
        handle, uplo, a, lda, layout_a, info)
end

function cosma_zpotri(handle, uplo, a, lda, layout_a, info)
    return ccall(library_symbol(:cosma_zpotri), cosma_status_t,
        (cosma_handle_t, Cchar, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Int64},),
        handle, uplo, a, lda, layout_a, info)
end

function cosma_strtri(handle, uplo, diag, a, lda, layout_a, info)
    return ccall(library_symbol(:cosma_strtri), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Ptr{Cfloat}, Int64, cosma_layout_t, Ptr{Int64},),
        handle, uplo, diag, a, lda, layout_a, info)
end

function cosma_dtrtri(handle, uplo, diag, a, lda, layout_a, info)
    return ccall(library_symbol(:cosma_dtrtri), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Ptr{Cdouble}, Int64, cosma_layout_t, Ptr{Int64},),
        handle, uplo, diag, a, lda, layout_a, info)
end

function cosma_ctrtri(handle, uplo, diag, a, lda, layout_a, info)
    return ccall(library_symbol(:cosma_ctrtri), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Int64},),
        handle, uplo, diag, a, lda, layout_a, info)
end

function cosma_ztrtri(handle, uplo, diag, a, lda, layout_a, info)
    return ccall(library_symbol(:cosma_ztrtri), cosma_status_t,
        (cosma_handle_t, Cchar, Cchar, Ptr{Cvoid}, Int64, cosma_layout_t, Ptr{Int64},),
        handle, uplo, diag, a, lda, layout_a, info)
end

end
