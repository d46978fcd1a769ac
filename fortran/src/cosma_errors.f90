! Hands a failure to the caller through stat and errmsg, or stops the program when stat is absent.
module cosma_errors
    use, intrinsic :: iso_c_binding, only: c_char, c_f_pointer, c_int, c_null_ptr, c_ptr, c_size_t
    use, intrinsic :: iso_fortran_env, only: error_unit, int32, int64
    use cosma_c, only: c_last_error, c_status_string
    use cosma_constants, only: COSMA_ERROR_ARGUMENT, COSMA_ERROR_OVERFLOW, COSMA_SUCCESS
    implicit none
    private
    public :: cosma_status_string, fail, fortran_string, library_message, narrow, report, report_indexed, text
    public :: as_c_int

    ! What is out of range stays so, and the library refuses it.
    interface as_c_int
        module procedure c_int_from_32, c_int_from_64
    end interface as_c_int

    interface
        integer(c_size_t) function c_strlen(string) bind(c, name="strlen")
            import :: c_ptr, c_size_t
            implicit none
            type(c_ptr), value :: string
        end function c_strlen
    end interface

contains

    function cosma_status_string(stat) result(description)
        integer, intent(in) :: stat
        character(:), allocatable :: description

        description = fortran_string(c_status_string(as_c_int(stat)))
    end function cosma_status_string

    subroutine fail(status, message, stat, errmsg)
        integer, intent(in) :: status
        character(*), intent(in) :: message
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        if (.not. present(stat)) then
            write (error_unit, "(2a)") "COSMA error: ", message
            flush (error_unit)
            error stop 1
        end if
        stat = status
        if (present(errmsg)) errmsg = message
    end subroutine fail

    ! Passes on the status of a C call.
    subroutine report(status, stat, errmsg)
        integer(c_int), intent(in) :: status
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        if (present(stat)) stat = COSMA_SUCCESS
        if (status /= COSMA_SUCCESS) call fail(int(status), library_message(), stat, errmsg)
    end subroutine report

    ! As report, for a call whose indices were shifted for C: its message quotes values that the caller never wrote.
    subroutine report_indexed(status, indices, stat, errmsg)
        integer(c_int), intent(in) :: status
        integer(int64), intent(in) :: indices(:)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        character(:), allocatable :: passed
        integer :: i

        if (status /= COSMA_ERROR_ARGUMENT) then
            call report(status, stat, errmsg)
            return
        end if
        passed = text(indices(1))
        do i = 2, size(indices)
            passed = passed//", "//text(indices(i))
        end do
        call fail(COSMA_ERROR_ARGUMENT, library_message()//" (C counts from 0; Fortran counts from 1 and passed " &
                  //passed//")", stat, errmsg)
    end subroutine report_indexed

    ! Converts a result for a caller with 32-bit integers. Leaves stat alone if the value fits.
    subroutine narrow(name, wide, narrowed, stat, errmsg)
        character(*), intent(in) :: name
        integer(int64), intent(in) :: wide
        integer(int32), intent(out) :: narrowed
        integer, intent(inout), optional :: stat
        character(*), intent(inout), optional :: errmsg

        if (wide <= huge(narrowed)) then
            narrowed = int(wide, int32)
        else
            narrowed = 0
            call fail(COSMA_ERROR_OVERFLOW, name//" is "//text(wide)//", which needs an integer(int64)", stat, errmsg)
        end if
    end subroutine narrow

    elemental integer(c_int) function c_int_from_32(number)
        integer(int32), intent(in) :: number

        c_int_from_32 = number
    end function c_int_from_32

    elemental integer(c_int) function c_int_from_64(number)
        integer(int64), intent(in) :: number
        integer(int64), parameter :: largest = huge(0_c_int)

        c_int_from_64 = int(max(-largest, min(largest, number)), c_int)
    end function c_int_from_64

    function library_message() result(message)
        character(:), allocatable :: message

        message = fortran_string(c_last_error(c_null_ptr))
    end function library_message

    function fortran_string(c_string) result(string)
        type(c_ptr), intent(in) :: c_string
        character(:), allocatable :: string
        character(kind=c_char), pointer :: letters(:)
        integer :: i

        call c_f_pointer(c_string, letters, [c_strlen(c_string)])
        allocate (character(size(letters)) :: string)
        do i = 1, size(letters)
            string(i:i) = letters(i)
        end do
    end function fortran_string

    function text(number) result(digits)
        integer(int64), intent(in) :: number
        character(:), allocatable :: digits
        character(20) :: buffer

        write (buffer, "(i0)") number
        digits = trim(buffer)
    end function text
end module cosma_errors
