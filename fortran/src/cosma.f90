! COSMA for Fortran: C = alpha op(A) op(B) + beta C over MPI. Programs use this module, and none of those behind it.
module cosma
    ! allow(use-all)
    use cosma_constants
    use cosma_handles, only: cosma_handle_t, cosma_last_error
    use cosma_grids, only: cosma_grid_t
    use cosma_layouts, only: cosma_layout_t
    use cosma_level3, only: cosma_gemmt, cosma_symm, cosma_hemm, cosma_syrk, cosma_herk, cosma_syr2k, cosma_her2k, &
                            cosma_trmm, cosma_trsm, cosma_tradd
    use cosma_cholesky, only: cosma_potrf, cosma_potrs, cosma_potri, cosma_trtri
    ! Every other routine with an integer argument comes through here, where it has gained the other kind.
    use cosma_other_kind, only: cosma_status_string, cosma_version, cosma_create, cosma_destroy, cosma_get_rank, &
                                cosma_get_rank_count, cosma_set_option, cosma_get_option, cosma_get_statistic, &
                                cosma_release_workspace, cosma_agree
    use cosma_other_kind, only: cosma_grid_create, cosma_grid_from_map, cosma_grid_size, cosma_grid_position, &
                                cosma_grid_destroy
    use cosma_other_kind, only: cosma_layout_block_cyclic, cosma_layout_block_cyclic_first, &
                                cosma_layout_from_descriptor, cosma_layout_slabs, cosma_layout_tiles, &
                                cosma_layout_native, cosma_layout_submatrix, cosma_layout_with_order, &
                                cosma_layout_destroy
    use cosma_other_kind, only: cosma_layout_size, cosma_layout_storage, cosma_layout_local_size, &
                                cosma_layout_global_index, cosma_layout_piece_count, cosma_layout_piece, &
                                cosma_layout_piece_index, cosma_layout_locate
    use cosma_other_kind, only: cosma_gemm, cosma_redistribute, cosma_query_gemm
    implicit none
    public
end module cosma
