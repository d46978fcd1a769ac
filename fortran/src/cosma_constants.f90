! The constants of cosma.h, which documents them.
module cosma_constants
    implicit none
    public

    integer, parameter :: COSMA_VERSION_MAJOR = 1
    integer, parameter :: COSMA_VERSION_MINOR = 1
    integer, parameter :: COSMA_VERSION_PATCH = 0

    integer, parameter :: COSMA_SUCCESS = 0
    integer, parameter :: COSMA_ERROR_ARGUMENT = 1
    integer, parameter :: COSMA_ERROR_MISMATCH = 2
    integer, parameter :: COSMA_ERROR_OUT_OF_MEMORY = 3
    integer, parameter :: COSMA_ERROR_MEMORY_LIMIT = 4
    integer, parameter :: COSMA_ERROR_OVERFLOW = 5
    integer, parameter :: COSMA_ERROR_ENVIRONMENT = 6
    integer, parameter :: COSMA_ERROR_MPI_NOT_RUNNING = 7
    integer, parameter :: COSMA_ERROR_MPI = 8
    integer, parameter :: COSMA_ERROR_INTERNAL = 9
    integer, parameter :: COSMA_ERROR_NOT_POSITIVE_DEFINITE = 10
    integer, parameter :: COSMA_ERROR_SINGULAR = 11
    integer, parameter :: COSMA_ERROR_NO_LAPACK = 12

    integer, parameter :: COSMA_ROW_MAJOR = 1
    integer, parameter :: COSMA_COL_MAJOR = 2

    integer, parameter :: COSMA_FLOAT = 1
    integer, parameter :: COSMA_DOUBLE = 2
    integer, parameter :: COSMA_COMPLEX_FLOAT = 3
    integer, parameter :: COSMA_COMPLEX_DOUBLE = 4

    integer, parameter :: COSMA_REPLICATED = -1
    integer, parameter :: COSMA_AUTO = -1
    integer, parameter :: COSMA_UNLIMITED = -2

    integer, parameter :: COSMA_OPTION_MEMORY_LIMIT = 1
    integer, parameter :: COSMA_OPTION_TRANSPORT = 2
    integer, parameter :: COSMA_OPTION_OVERLAP = 3
    integer, parameter :: COSMA_OPTION_ALGORITHM = 4
    integer, parameter :: COSMA_OPTION_OBJECTIVE = 5
    integer, parameter :: COSMA_OPTION_MAX_IDLE_PERCENT = 6
    integer, parameter :: COSMA_OPTION_LOG = 7
    integer, parameter :: COSMA_OPTION_SHARED_MEMORY = 8

    integer, parameter :: COSMA_TRANSPORT_TWO_SIDED = 1
    integer, parameter :: COSMA_TRANSPORT_ONE_SIDED = 2

    integer, parameter :: COSMA_ALGORITHM_AUTO = 0
    integer, parameter :: COSMA_ALGORITHM_SUMMA = 1
    integer, parameter :: COSMA_ALGORITHM_25D = 2
    integer, parameter :: COSMA_ALGORITHM_CARMA = 3

    integer, parameter :: COSMA_OBJECTIVE_TIME = 1
    integer, parameter :: COSMA_OBJECTIVE_VOLUME = 2

    integer, parameter :: COSMA_STATISTIC_GRID_M = 1
    integer, parameter :: COSMA_STATISTIC_GRID_N = 2
    integer, parameter :: COSMA_STATISTIC_GRID_K = 3
    integer, parameter :: COSMA_STATISTIC_RANKS_USED = 4
    integer, parameter :: COSMA_STATISTIC_ROUNDS = 5
    integer, parameter :: COSMA_STATISTIC_WORKSPACE_BYTES = 6
    integer, parameter :: COSMA_STATISTIC_SYMMETRIC = 7
    integer, parameter :: COSMA_STATISTIC_BYTES_SENT = 8
    integer, parameter :: COSMA_STATISTIC_BYTES_RECEIVED = 9
    integer, parameter :: COSMA_STATISTIC_FLOPS = 10
    integer, parameter :: COSMA_STATISTIC_NANOSECONDS = 11
    integer, parameter :: COSMA_STATISTIC_NODES = 12
    integer, parameter :: COSMA_STATISTIC_NETWORK_BYTES_SENT = 13
    integer, parameter :: COSMA_STATISTIC_NETWORK_BYTES_RECEIVED = 14
end module cosma_constants
