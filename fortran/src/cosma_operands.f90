! Turns a Fortran array into the address and leading dimension that C takes, in place and checked against its layout.
module cosma_operands
    use, intrinsic :: iso_c_binding, only: c_double, c_double_complex, c_float, c_float_complex, c_int, c_intptr_t, &
                                           c_loc, c_null_ptr, c_ptr
    use, intrinsic :: iso_fortran_env, only: int32, int64
    use cosma_c, only: c_layout_piece_count, c_layout_storage
    use cosma_constants, only: COSMA_ERROR_ARGUMENT, COSMA_ROW_MAJOR, COSMA_SUCCESS
    use cosma_errors, only: fail, library_message, report, text
    use cosma_handles, only: cosma_get_rank, cosma_handle_t
    use cosma_layouts, only: c_layout, cosma_layout_t, descriptor_lld
    implicit none
    private
    public :: operand_t, describe_s, describe_d, describe_c, describe_z, report_operands, report_operands_other

    ! The size that default integers do not have here, and may have in a program.
    integer, parameter, public :: other = merge(int64, int32, kind(0) == int32)

    ! An array that does not fit keeps ld = 0 and is passed on all the same. The library then refuses the call on every
    ! rank, where returning early would leave the others waiting.
    type :: operand_t
        type(c_ptr) :: address = c_null_ptr
        integer(int64) :: ld = 0
        character(:), allocatable :: fault
    end type operand_t

    ! Where an array lies in memory. The default describes an array that is empty or not allocated.
    type :: geometry_t
        integer(int64) :: extents(2) = 0
        integer :: element_bits = 8
        type(c_ptr) :: first = c_null_ptr, next_row = c_null_ptr, next_col = c_null_ptr
    end type geometry_t

contains

    subroutine describe_s(name, x, layout, operand)
        character(*), intent(in) :: name
        real(c_float), intent(in), optional, target :: x(:, :)
        type(cosma_layout_t), intent(in) :: layout
        type(operand_t), intent(out) :: operand
        type(geometry_t) :: array

        if (present(x)) array%extents = shape(x, int64)
        if (all(array%extents > 0)) then
            array = geometry_t(array%extents, storage_size(x), c_loc(x(1, 1)), &
                               c_loc(x(min(2_int64, array%extents(1)), 1)), c_loc(x(1, min(2_int64, array%extents(2)))))
        end if
        call fit(name, array, layout, operand)
    end subroutine describe_s

    subroutine describe_d(name, x, layout, operand)
        character(*), intent(in) :: name
        real(c_double), intent(in), optional, target :: x(:, :)
        type(cosma_layout_t), intent(in) :: layout
        type(operand_t), intent(out) :: operand
        type(geometry_t) :: array

        if (present(x)) array%extents = shape(x, int64)
        if (all(array%extents > 0)) then
            array = geometry_t(array%extents, storage_size(x), c_loc(x(1, 1)), &
                               c_loc(x(min(2_int64, array%extents(1)), 1)), c_loc(x(1, min(2_int64, array%extents(2)))))
        end if
        call fit(name, array, layout, operand)
    end subroutine describe_d

    subroutine describe_c(name, x, layout, operand)
        character(*), intent(in) :: name
        complex(c_float_complex), intent(in), optional, target :: x(:, :)
        type(cosma_layout_t), intent(in) :: layout
        type(operand_t), intent(out) :: operand
        type(geometry_t) :: array

        if (present(x)) array%extents = shape(x, int64)
        if (all(array%extents > 0)) then
            array = geometry_t(array%extents, storage_size(x), c_loc(x(1, 1)), &
                               c_loc(x(min(2_int64, array%extents(1)), 1)), c_loc(x(1, min(2_int64, array%extents(2)))))
        end if
        call fit(name, array, layout, operand)
    end subroutine describe_c

    subroutine describe_z(name, x, layout, operand)
        character(*), intent(in) :: name
        complex(c_double_complex), intent(in), optional, target :: x(:, :)
        type(cosma_layout_t), intent(in) :: layout
        type(operand_t), intent(out) :: operand
        type(geometry_t) :: array

        if (present(x)) array%extents = shape(x, int64)
        if (all(array%extents > 0)) then
            array = geometry_t(array%extents, storage_size(x), c_loc(x(1, 1)), &
                               c_loc(x(min(2_int64, array%extents(1)), 1)), c_loc(x(1, min(2_int64, array%extents(2)))))
        end if
        call fit(name, array, layout, operand)
    end subroutine describe_z

    subroutine fit(name, array, layout, operand)
        character(*), intent(in) :: name
        type(geometry_t), intent(in) :: array
        type(cosma_layout_t), intent(in) :: layout
        type(operand_t), intent(out) :: operand
        integer(int64) :: needed(2), pieces, element, row_step, col_step, ld, lld
        integer(c_int) :: status, order

        needed = 0
        order = 0
        pieces = 0
        status = c_layout_storage(c_layout(layout), needed(1), needed(2), order)
        if (status == COSMA_SUCCESS) status = c_layout_piece_count(c_layout(layout), pieces)
        if (order == COSMA_ROW_MAJOR) needed = needed([2, 1])
        if (status /= COSMA_SUCCESS .or. pieces == 0) then  ! the collective call reports a bad layout
            operand%ld = max(1_int64, needed(1))
            return
        end if

        element = array%element_bits/8
        row_step = bytes_between(array%first, array%next_row)
        col_step = bytes_between(array%first, array%next_col)
        ld = merge(col_step/element, needed(1), needed(2) > 1)
        lld = descriptor_lld(layout)

        if (any(array%extents < needed)) then
            operand%fault = name//" has the shape "//pair(array%extents)//", but its layout needs "//pair(needed)
        else if (needed(1) > 1 .and. row_step /= element) then
            operand%fault = name//" has a stride in its first dimension, so it cannot be used without a copy"
        else if (needed(2) > 1 .and. (ld < needed(1) .or. ld*element /= col_step)) then
            operand%fault = name//" has columns in reverse or out of step, so it cannot be used without a copy"
        else if (needed(2) > 1 .and. lld /= 0 .and. lld /= ld) then
            operand%fault = name//" has the leading dimension "//text(ld)//", but its descriptor's LLD is "//text(lld)
        else
            operand%address = array%first
            operand%ld = ld
        end if
    end subroutine fit

    ! As report, for a collective call: explains a refusal that an array caused, on this rank or on another.
    subroutine report_operands(routine, handle, status, operands, stat, errmsg)
        character(*), intent(in) :: routine
        type(cosma_handle_t), intent(in) :: handle
        integer(c_int), intent(in) :: status
        type(operand_t), intent(in) :: operands(:)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        character(:), allocatable :: message
        integer :: i, rank, rank_stat

        if (status /= COSMA_ERROR_ARGUMENT) then
            call report(status, stat, errmsg)
            return
        end if
        message = library_message()
        if (index(message, " ld") > 0) then
            message = message//" (in Fortran: that rank's array is too small for its layout, or has the wrong strides)"
        end if
        call cosma_get_rank(handle, rank, rank_stat)
        do i = size(operands), 1, -1
            if (allocated(operands(i)%fault) .and. rank_stat == COSMA_SUCCESS) then
                message = routine//": on rank "//text(int(rank, int64))//", "//operands(i)%fault
            end if
        end do
        call fail(COSMA_ERROR_ARGUMENT, message, stat, errmsg)
    end subroutine report_operands

    subroutine report_operands_other(routine, handle, status, operands, stat, errmsg)
        character(*), intent(in) :: routine
        type(cosma_handle_t), intent(in) :: handle
        integer(c_int), intent(in) :: status
        type(operand_t), intent(in) :: operands(:)
        integer(other), intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        integer :: own_stat

        if (present(stat)) then
            call report_operands(routine, handle, status, operands, own_stat, errmsg)
            stat = int(own_stat, other)
        else
            call report_operands(routine, handle, status, operands)
        end if
    end subroutine report_operands_other

    integer(int64) function bytes_between(from, to)
        type(c_ptr), intent(in) :: from, to

        bytes_between = transfer(to, 0_c_intptr_t) - transfer(from, 0_c_intptr_t)
    end function bytes_between

    function pair(extents) result(string)
        integer(int64), intent(in) :: extents(2)
        character(:), allocatable :: string

        string = "("//text(extents(1))//", "//text(extents(2))//")"
    end function pair
end module cosma_operands
