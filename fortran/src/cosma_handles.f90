! A handle: a communicator, its options, its plans and its workspace.
module cosma_handles
    use, intrinsic :: iso_c_binding, only: c_int, c_null_char, c_null_ptr, c_ptr
    use, intrinsic :: iso_fortran_env, only: int32, int64
    use cosma_c, only: c_agree, c_create_f, c_destroy, c_get_option, c_get_rank, c_get_rank_count, c_get_statistic, &
                       c_last_error, c_release_workspace, c_set_option, c_version
    use cosma_errors, only: as_c_int, fortran_string, library_message, narrow, report
    implicit none
    private
    public :: cosma_handle_t, cosma_version, cosma_last_error, cosma_create, cosma_destroy, cosma_get_rank, &
              cosma_get_rank_count, cosma_set_option, cosma_get_option, cosma_get_statistic, cosma_release_workspace
    public :: cosma_agree, c_handle, MPI_Comm

    type :: cosma_handle_t
        private
        type(c_ptr) :: object = c_null_ptr
    end type cosma_handle_t

    ! The MPI standard's definition. bind(c) types with equal names and components are one type, so this is mpi_f08's
    ! communicator, and the module builds with compilers for which the MPI library has no modules.
    type, bind(c) :: MPI_Comm
        integer(c_int) :: MPI_VAL
    end type MPI_Comm

    interface cosma_create
        module procedure create_from_integer, create_from_f08
    end interface cosma_create

    interface cosma_set_option
        module procedure set_option_32, set_option_64
    end interface cosma_set_option

    interface cosma_get_option
        module procedure get_option_32, get_option_64
    end interface cosma_get_option

    interface cosma_get_statistic
        module procedure get_statistic_32, get_statistic_64
    end interface cosma_get_statistic

contains

    type(c_ptr) function c_handle(handle)
        type(cosma_handle_t), intent(in) :: handle

        c_handle = handle%object
    end function c_handle

    subroutine cosma_version(major, minor, patch)
        integer, intent(out) :: major, minor, patch
        integer(c_int) :: parts(3)

        parts = 0
        call report(c_version(parts(1), parts(2), parts(3)))
        major = parts(1)
        minor = parts(2)
        patch = parts(3)
    end subroutine cosma_version

    function cosma_last_error(handle) result(message)
        type(cosma_handle_t), intent(in), optional :: handle
        character(:), allocatable :: message

        if (present(handle)) then
            message = fortran_string(c_last_error(handle%object))
        else
            message = library_message()
        end if
    end function cosma_last_error

    subroutine create_from_integer(comm, handle, stat, errmsg)
        integer, intent(in) :: comm
        type(cosma_handle_t), intent(out) :: handle
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call report(c_create_f(as_c_int(comm), handle%object), stat, errmsg)
    end subroutine create_from_integer

    subroutine create_from_f08(comm, handle, stat, errmsg)
        type(MPI_Comm), intent(in) :: comm
        type(cosma_handle_t), intent(out) :: handle
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call report(c_create_f(comm%MPI_VAL, handle%object), stat, errmsg)
    end subroutine create_from_f08

    subroutine cosma_destroy(handle, stat, errmsg)
        type(cosma_handle_t), intent(inout) :: handle
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call report(c_destroy(handle%object), stat, errmsg)
    end subroutine cosma_destroy

    subroutine cosma_get_rank(handle, rank, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        integer, intent(out) :: rank
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        integer(c_int) :: answer

        answer = -1
        call report(c_get_rank(handle%object, answer), stat, errmsg)
        rank = answer
    end subroutine cosma_get_rank

    subroutine cosma_get_rank_count(handle, count, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        integer, intent(out) :: count
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        integer(c_int) :: answer

        answer = 0
        call report(c_get_rank_count(handle%object, answer), stat, errmsg)
        count = answer
    end subroutine cosma_get_rank_count

    subroutine set_option_64(handle, option, value, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        integer, intent(in) :: option
        integer(int64), intent(in) :: value
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call report(c_set_option(handle%object, as_c_int(option), value), stat, errmsg)
    end subroutine set_option_64

    subroutine set_option_32(handle, option, value, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        integer, intent(in) :: option
        integer(int32), intent(in) :: value
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call set_option_64(handle, option, int(value, int64), stat, errmsg)
    end subroutine set_option_32

    subroutine get_option_64(handle, option, value, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        integer, intent(in) :: option
        integer(int64), intent(out) :: value
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        value = 0
        call report(c_get_option(handle%object, as_c_int(option), value), stat, errmsg)
    end subroutine get_option_64

    subroutine get_option_32(handle, option, value, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        integer, intent(in) :: option
        integer(int32), intent(out) :: value
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        integer(int64) :: wide

        call get_option_64(handle, option, wide, stat, errmsg)
        call narrow("cosma_get_option: value", wide, value, stat, errmsg)
    end subroutine get_option_32

    subroutine get_statistic_64(handle, statistic, value, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        integer, intent(in) :: statistic
        integer(int64), intent(out) :: value
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        value = 0
        call report(c_get_statistic(handle%object, as_c_int(statistic), value), stat, errmsg)
    end subroutine get_statistic_64

    subroutine get_statistic_32(handle, statistic, value, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        integer, intent(in) :: statistic
        integer(int32), intent(out) :: value
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        integer(int64) :: wide

        call get_statistic_64(handle, statistic, wide, stat, errmsg)
        call narrow("cosma_get_statistic: value", wide, value, stat, errmsg)
    end subroutine get_statistic_32

    subroutine cosma_release_workspace(handle, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call report(c_release_workspace(handle%object), stat, errmsg)
    end subroutine cosma_release_workspace

    subroutine cosma_agree(handle, status, message, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        integer, intent(in) :: status
        character(*), intent(in) :: message
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call report(c_agree(handle%object, as_c_int(status), trim(message)//c_null_char), stat, errmsg)
    end subroutine cosma_agree
end module cosma_handles
