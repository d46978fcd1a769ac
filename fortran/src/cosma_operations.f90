! Multiplying and redistributing. The arrays are optional so that a rank that owns nothing need not allocate them.
module cosma_operations
    use, intrinsic :: iso_c_binding, only: c_double, c_double_complex, c_float, c_float_complex, c_int
    use, intrinsic :: iso_fortran_env, only: int32, int64
    use cosma_c, only: c_cgemm, c_credistribute, c_dgemm, c_dredistribute, c_query_gemm, c_sgemm, c_sredistribute, &
                       c_zgemm, c_zredistribute
    use cosma_errors, only: as_c_int, narrow, report
    use cosma_handles, only: c_handle, cosma_handle_t
    use cosma_layouts, only: c_layout, cosma_layout_t, first_letter
    use cosma_operands, only: describe_c, describe_d, describe_s, describe_z, operand_t, report_operands
    implicit none
    private
    public :: cosma_gemm, cosma_redistribute, cosma_query_gemm

    ! C = alpha op(A) op(B) + beta C
    interface cosma_gemm
        module procedure gemm_s, gemm_d, gemm_c, gemm_z
    end interface cosma_gemm

    ! B = alpha op(A) + beta B
    interface cosma_redistribute
        module procedure redistribute_s, redistribute_d, redistribute_c, redistribute_z
    end interface cosma_redistribute

    interface cosma_query_gemm
        module procedure query_gemm_32, query_gemm_64
    end interface cosma_query_gemm

contains

    subroutine gemm_s(handle, transa, transb, alpha, a, layout_a, b, layout_b, beta, c, layout_c, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        character(*), intent(in) :: transa, transb
        real(c_float), intent(in) :: alpha, beta
        real(c_float), intent(in), optional, target :: a(:, :), b(:, :)
        real(c_float), intent(inout), optional, target :: c(:, :)
        type(cosma_layout_t), intent(in) :: layout_a, layout_b, layout_c
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(operand_t) :: x(3)
        character(1) :: op_a, op_b
        integer(c_int) :: status

        op_a = first_letter(transa)
        op_b = first_letter(transb)
        call describe_s("a", a, layout_a, x(1))
        call describe_s("b", b, layout_b, x(2))
        call describe_s("c", c, layout_c, x(3))
        status = c_sgemm(c_handle(handle), op_a, op_b, alpha, x(1)%address, x(1)%ld, c_layout(layout_a), &
                         x(2)%address, x(2)%ld, c_layout(layout_b), beta, x(3)%address, x(3)%ld, c_layout(layout_c))
        call report_operands("cosma_gemm", handle, status, x, stat, errmsg)
    end subroutine gemm_s

    subroutine gemm_d(handle, transa, transb, alpha, a, layout_a, b, layout_b, beta, c, layout_c, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        character(*), intent(in) :: transa, transb
        real(c_double), intent(in) :: alpha, beta
        real(c_double), intent(in), optional, target :: a(:, :), b(:, :)
        real(c_double), intent(inout), optional, target :: c(:, :)
        type(cosma_layout_t), intent(in) :: layout_a, layout_b, layout_c
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(operand_t) :: x(3)
        character(1) :: op_a, op_b
        integer(c_int) :: status

        op_a = first_letter(transa)
        op_b = first_letter(transb)
        call describe_d("a", a, layout_a, x(1))
        call describe_d("b", b, layout_b, x(2))
        call describe_d("c", c, layout_c, x(3))
        status = c_dgemm(c_handle(handle), op_a, op_b, alpha, x(1)%address, x(1)%ld, c_layout(layout_a), &
                         x(2)%address, x(2)%ld, c_layout(layout_b), beta, x(3)%address, x(3)%ld, c_layout(layout_c))
        call report_operands("cosma_gemm", handle, status, x, stat, errmsg)
    end subroutine gemm_d

    subroutine gemm_c(handle, transa, transb, alpha, a, layout_a, b, layout_b, beta, c, layout_c, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        character(*), intent(in) :: transa, transb
        complex(c_float_complex), intent(in) :: alpha, beta
        complex(c_float_complex), intent(in), optional, target :: a(:, :), b(:, :)
        complex(c_float_complex), intent(inout), optional, target :: c(:, :)
        type(cosma_layout_t), intent(in) :: layout_a, layout_b, layout_c
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(operand_t) :: x(3)
        character(1) :: op_a, op_b
        integer(c_int) :: status

        op_a = first_letter(transa)
        op_b = first_letter(transb)
        call describe_c("a", a, layout_a, x(1))
        call describe_c("b", b, layout_b, x(2))
        call describe_c("c", c, layout_c, x(3))
        status = c_cgemm(c_handle(handle), op_a, op_b, alpha, x(1)%address, x(1)%ld, c_layout(layout_a), &
                         x(2)%address, x(2)%ld, c_layout(layout_b), beta, x(3)%address, x(3)%ld, c_layout(layout_c))
        call report_operands("cosma_gemm", handle, status, x, stat, errmsg)
    end subroutine gemm_c

    subroutine gemm_z(handle, transa, transb, alpha, a, layout_a, b, layout_b, beta, c, layout_c, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        character(*), intent(in) :: transa, transb
        complex(c_double_complex), intent(in) :: alpha, beta
        complex(c_double_complex), intent(in), optional, target :: a(:, :), b(:, :)
        complex(c_double_complex), intent(inout), optional, target :: c(:, :)
        type(cosma_layout_t), intent(in) :: layout_a, layout_b, layout_c
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(operand_t) :: x(3)
        character(1) :: op_a, op_b
        integer(c_int) :: status

        op_a = first_letter(transa)
        op_b = first_letter(transb)
        call describe_z("a", a, layout_a, x(1))
        call describe_z("b", b, layout_b, x(2))
        call describe_z("c", c, layout_c, x(3))
        status = c_zgemm(c_handle(handle), op_a, op_b, alpha, x(1)%address, x(1)%ld, c_layout(layout_a), &
                         x(2)%address, x(2)%ld, c_layout(layout_b), beta, x(3)%address, x(3)%ld, c_layout(layout_c))
        call report_operands("cosma_gemm", handle, status, x, stat, errmsg)
    end subroutine gemm_z

    subroutine redistribute_s(handle, trans, alpha, a, layout_a, beta, b, layout_b, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        character(*), intent(in) :: trans
        real(c_float), intent(in) :: alpha, beta
        real(c_float), intent(in), optional, target :: a(:, :)
        real(c_float), intent(inout), optional, target :: b(:, :)
        type(cosma_layout_t), intent(in) :: layout_a, layout_b
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(operand_t) :: x(2)
        character(1) :: op
        integer(c_int) :: status

        op = first_letter(trans)
        call describe_s("a", a, layout_a, x(1))
        call describe_s("b", b, layout_b, x(2))
        status = c_sredistribute(c_handle(handle), op, alpha, x(1)%address, x(1)%ld, c_layout(layout_a), beta, &
                                 x(2)%address, x(2)%ld, c_layout(layout_b))
        call report_operands("cosma_redistribute", handle, status, x, stat, errmsg)
    end subroutine redistribute_s

    subroutine redistribute_d(handle, trans, alpha, a, layout_a, beta, b, layout_b, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        character(*), intent(in) :: trans
        real(c_double), intent(in) :: alpha, beta
        real(c_double), intent(in), optional, target :: a(:, :)
        real(c_double), intent(inout), optional, target :: b(:, :)
        type(cosma_layout_t), intent(in) :: layout_a, layout_b
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(operand_t) :: x(2)
        character(1) :: op
        integer(c_int) :: status

        op = first_letter(trans)
        call describe_d("a", a, layout_a, x(1))
        call describe_d("b", b, layout_b, x(2))
        status = c_dredistribute(c_handle(handle), op, alpha, x(1)%address, x(1)%ld, c_layout(layout_a), beta, &
                                 x(2)%address, x(2)%ld, c_layout(layout_b))
        call report_operands("cosma_redistribute", handle, status, x, stat, errmsg)
    end subroutine redistribute_d

    subroutine redistribute_c(handle, trans, alpha, a, layout_a, beta, b, layout_b, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        character(*), intent(in) :: trans
        complex(c_float_complex), intent(in) :: alpha, beta
        complex(c_float_complex), intent(in), optional, target :: a(:, :)
        complex(c_float_complex), intent(inout), optional, target :: b(:, :)
        type(cosma_layout_t), intent(in) :: layout_a, layout_b
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(operand_t) :: x(2)
        character(1) :: op
        integer(c_int) :: status

        op = first_letter(trans)
        call describe_c("a", a, layout_a, x(1))
        call describe_c("b", b, layout_b, x(2))
        status = c_credistribute(c_handle(handle), op, alpha, x(1)%address, x(1)%ld, c_layout(layout_a), beta, &
                                 x(2)%address, x(2)%ld, c_layout(layout_b))
        call report_operands("cosma_redistribute", handle, status, x, stat, errmsg)
    end subroutine redistribute_c

    subroutine redistribute_z(handle, trans, alpha, a, layout_a, beta, b, layout_b, stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        character(*), intent(in) :: trans
        complex(c_double_complex), intent(in) :: alpha, beta
        complex(c_double_complex), intent(in), optional, target :: a(:, :)
        complex(c_double_complex), intent(inout), optional, target :: b(:, :)
        type(cosma_layout_t), intent(in) :: layout_a, layout_b
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        type(operand_t) :: x(2)
        character(1) :: op
        integer(c_int) :: status

        op = first_letter(trans)
        call describe_z("a", a, layout_a, x(1))
        call describe_z("b", b, layout_b, x(2))
        status = c_zredistribute(c_handle(handle), op, alpha, x(1)%address, x(1)%ld, c_layout(layout_a), beta, &
                                 x(2)%address, x(2)%ld, c_layout(layout_b))
        call report_operands("cosma_redistribute", handle, status, x, stat, errmsg)
    end subroutine redistribute_z

    subroutine query_gemm_64(handle, datatype, transa, transb, layout_a, layout_b, layout_c, a_is_b, statistic, value, &
                             stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        integer, intent(in) :: datatype, statistic
        character(*), intent(in) :: transa, transb
        type(cosma_layout_t), intent(in) :: layout_a, layout_b, layout_c
        logical, intent(in) :: a_is_b
        integer(int64), intent(out) :: value
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        character(1) :: op_a, op_b

        op_a = first_letter(transa)
        op_b = first_letter(transb)
        value = 0
        call report(c_query_gemm(c_handle(handle), as_c_int(datatype), op_a, op_b, c_layout(layout_a), &
                                 c_layout(layout_b), c_layout(layout_c), merge(1_c_int, 0_c_int, a_is_b), &
                                 as_c_int(statistic), value), stat, errmsg)
    end subroutine query_gemm_64

    subroutine query_gemm_32(handle, datatype, transa, transb, layout_a, layout_b, layout_c, a_is_b, statistic, value, &
                             stat, errmsg)
        type(cosma_handle_t), intent(in) :: handle
        integer, intent(in) :: datatype, statistic
        character(*), intent(in) :: transa, transb
        type(cosma_layout_t), intent(in) :: layout_a, layout_b, layout_c
        logical, intent(in) :: a_is_b
        integer(int32), intent(out) :: value
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        integer(int64) :: wide

        call query_gemm_64(handle, datatype, transa, transb, layout_a, layout_b, layout_c, a_is_b, statistic, wide, &
                           stat, errmsg)
        call narrow("cosma_query_gemm: value", wide, value, stat, errmsg)
    end subroutine query_gemm_32
end module cosma_operations
