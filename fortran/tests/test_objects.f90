! Handles, options, grids, and the way errors are reported.
module test_objects
    use, intrinsic :: iso_c_binding, only: c_int
    use, intrinsic :: iso_fortran_env, only: int32, int64
    use cosma
    use harness
    implicit none
    private
    public :: run_object_tests

    ! As mpi_f08 declares it. The multiply example uses the real one.
    type, bind(c) :: MPI_Comm
        integer(c_int) :: MPI_VAL
    end type MPI_Comm

contains

    subroutine run_object_tests()
        call test_version()
        call test_lifetime()
        call test_agreement()
        call test_options()
        call test_grids()
    end subroutine run_object_tests

    subroutine test_version()
        integer :: major, minor, patch

        call cosma_version(major, minor, patch)
        call check(all([major, minor, patch] == [COSMA_VERSION_MAJOR, COSMA_VERSION_MINOR, COSMA_VERSION_PATCH]), &
                   "the library has the module's version")
        call check(cosma_status_string(COSMA_SUCCESS) /= cosma_status_string(COSMA_ERROR_MPI), "statuses have names")
    end subroutine test_version

    subroutine test_lifetime()
        type(cosma_handle_t) :: other
        character(200) :: errmsg
        character(5) :: short
        integer :: stat, count

        errmsg = "untouched"
        stat = -1
        call cosma_create(MPI_Comm(int(world, c_int)), other, stat, errmsg)
        call check(stat == COSMA_SUCCESS .and. errmsg == "untouched", "success clears stat and leaves errmsg alone")
        call cosma_get_rank_count(other, count)
        call check(count == ranks, "an mpi_f08 communicator makes a handle")
        call check(len(cosma_last_error(other)) == 0, "a new handle has no error")

        call cosma_destroy(other)
        call cosma_destroy(other)
        call cosma_get_rank(other, count, stat, errmsg)
        call check_error(stat, errmsg, COSMA_ERROR_ARGUMENT, "handle")
        call check(errmsg == cosma_last_error(), "errmsg is the library's message")
        call cosma_get_rank(other, count, stat, short)
        call check(short == errmsg(1:5), "a short errmsg gets the start of the message")
    end subroutine test_lifetime

    subroutine test_agreement()
        character(200) :: errmsg
        integer :: stat

        call cosma_agree(handle, COSMA_SUCCESS, "", stat)
        call check(stat == COSMA_SUCCESS, "ranks that all succeed agree")
        call cosma_agree(handle, merge(COSMA_ERROR_OVERFLOW, COSMA_SUCCESS, rank == 0), "too many", stat, errmsg)
        call check_error(stat, errmsg, COSMA_ERROR_OVERFLOW, "too many")
    end subroutine test_agreement

    subroutine test_options()
        integer(int64), parameter :: five_gib = 5*1024_int64**3
        character(200) :: errmsg
        integer(int64) :: wide
        integer(int32) :: narrow
        integer :: stat

        call cosma_set_option(handle, COSMA_OPTION_MEMORY_LIMIT, five_gib)
        call cosma_get_option(handle, COSMA_OPTION_MEMORY_LIMIT, wide)
        call check(wide == five_gib, "a 64-bit option comes back")
        call cosma_get_option(handle, COSMA_OPTION_MEMORY_LIMIT, narrow, stat, errmsg)
        call check_error(stat, errmsg, COSMA_ERROR_OVERFLOW, "5368709120")

        call cosma_set_option(handle, COSMA_OPTION_MEMORY_LIMIT, COSMA_AUTO)
        call cosma_get_option(handle, COSMA_OPTION_MEMORY_LIMIT, narrow)
        call check(narrow == COSMA_AUTO, "a 32-bit option comes back")
        call cosma_set_option(handle, COSMA_OPTION_TRANSPORT, 77, stat, errmsg)
        call check_error(stat, errmsg, COSMA_ERROR_ARGUMENT, "77")
        call check(errmsg == cosma_last_error(handle), "the handle keeps its last error")
    end subroutine test_options

    subroutine test_grids()
        type(cosma_grid_t) :: grid
        integer(int64) :: wide_stat
        character(200) :: errmsg
        integer, allocatable :: map(:, :)
        integer :: rows, cols, row, col, r, stat

        ! A strided section, in reverse order of ranks.
        allocate (map(2, ranks))
        map(1, :) = [(ranks - r, r=1, ranks)]
        map(2, :) = -5
        call cosma_grid_from_map(handle, map(1:1, :), grid)
        call cosma_grid_size(grid, rows, cols)
        call check(rows == 1 .and. cols == ranks, "a grid has the shape of its map")
        call cosma_grid_position(grid, rank, row, col)
        call check(row == 0 .and. col == ranks - 1 - rank, "grid positions count from 0")
        call cosma_grid_destroy(grid)

        call cosma_grid_size(grid, rows, cols, stat, errmsg)
        call check_error(stat, errmsg, COSMA_ERROR_ARGUMENT, "grid")
        call cosma_grid_create(handle, ranks, 2, COSMA_COL_MAJOR, grid, stat, errmsg)
        call check_error(stat, errmsg, COSMA_ERROR_ARGUMENT, "rank")
        call cosma_grid_create(handle, 2_int64**32 + 1, 1_int64, COSMA_COL_MAJOR, grid, wide_stat, errmsg)
        call check(wide_stat == COSMA_ERROR_OVERFLOW, "a number beyond 32 bits is refused, not cut to 1")
    end subroutine test_grids
end module test_objects
