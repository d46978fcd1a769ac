program fortran_tests
    use cosma
    use harness
    use test_layouts, only: run_layout_tests
    use test_objects, only: run_object_tests
    use test_operations, only: run_operation_tests
    use test_routines, only: run_routine_tests
    implicit none
    integer :: stat

    if (command_argument_count() > 0) then
        call cosma_create(0, handle)
        stop
    end if
    call cosma_create(0, handle, stat)
    call check(stat == COSMA_ERROR_MPI_NOT_RUNNING, "a handle is refused before MPI_Init")

    call start()
    call run_object_tests()
    call run_layout_tests()
    call run_operation_tests()
    call run_routine_tests()
    call finish()
end program fortran_tests
