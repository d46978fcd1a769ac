#include "guard.hpp"

namespace cosma {
namespace {

struct Description {
    cosma_status_t status;
    Fault fault;
    const char* text;
};

constexpr std::array<Description, 13> descriptions{{
    {COSMA_SUCCESS, Fault::none, "success"},
    {COSMA_ERROR_ARGUMENT, Fault::argument, "invalid argument"},
    {COSMA_ERROR_MISMATCH, Fault::mismatch, "the ranks disagree"},
    {COSMA_ERROR_OUT_OF_MEMORY, Fault::out_of_memory, "out of memory"},
    {COSMA_ERROR_MEMORY_LIMIT, Fault::memory_limit, "the memory limit is too small"},
    {COSMA_ERROR_OVERFLOW, Fault::overflow, "a size is too large"},
    {COSMA_ERROR_ENVIRONMENT, Fault::environment, "invalid environment variable"},
    {COSMA_ERROR_MPI_NOT_RUNNING, Fault::mpi_not_running, "MPI is not running"},
    {COSMA_ERROR_MPI, Fault::mpi, "an MPI call failed"},
    {COSMA_ERROR_INTERNAL, Fault::internal, "internal error"},
    {COSMA_ERROR_NOT_POSITIVE_DEFINITE, Fault::not_positive_definite, "the matrix is not positive definite"},
    {COSMA_ERROR_SINGULAR, Fault::singular, "the matrix is singular"},
    {COSMA_ERROR_NO_LAPACK, Fault::no_lapack, "built without LAPACK"},
}};

// Plain text, because registering a thread's destructor allocates, and exit handlers would run after it.
thread_local Error::Text last_error_of_thread{};

}  // namespace

cosma_status_t record_failure(const char* function, cosma_handle_t handle) noexcept {
    const Error cause = Error::current();
    last_error_of_thread = Error(cause.fault(), "%s: %s", function, cause.what()).text();
    if (handle != nullptr) {
        handle->last_error = last_error_of_thread;
        if (cause.fault() == Fault::mpi) handle->engine->mark_broken();
    }
    for (const Description& description : descriptions) {
        if (description.fault == cause.fault()) return description.status;
    }
    return COSMA_ERROR_INTERNAL;
}

void check_index(const char* name, Index index, Index count) {
    if (index >= 0 && index < count) return;
    throw Error(Fault::argument, "%s = %" PRId64 " must be at least 0 and below %" PRId64, name, index, count);
}

Fault checked_fault(int status) {
    for (const Description& description : descriptions) {
        if (description.status == status) return description.fault;
    }
    throw Error(Fault::argument, "status = %d is not a cosma_status_t", status);
}

Datatype checked_datatype(int datatype) {
    if (datatype < COSMA_FLOAT || datatype > COSMA_COMPLEX_DOUBLE) {
        throw Error(Fault::argument, "datatype = %d is not a cosma_datatype_t", datatype);
    }
    return static_cast<Datatype>(datatype);
}

bool checked_row_major(int order) {
    if (order != COSMA_ROW_MAJOR && order != COSMA_COL_MAJOR) {
        throw Error(Fault::argument, "order = %d is neither COSMA_ROW_MAJOR nor COSMA_COL_MAJOR", order);
    }
    return order == COSMA_ROW_MAJOR;
}

void refuse_flag(const char* name, char flag, const char* choices) {
    if (flag >= ' ' && flag <= '~') throw Error(Fault::argument, "%s = '%c' must be %s", name, flag, choices);
    throw Error(Fault::argument, "%s = character %d must be %s", name, static_cast<unsigned char>(flag), choices);
}

char checked_op(char flag, Datatype type, const char* name) {
    const char op = normalized_op(flag, type);
    if (op == 0) refuse_flag(name, flag, "N, T or C");
    return op;
}

}  // namespace cosma

const char* cosma_status_string(cosma_status_t status) {
    for (const cosma::Description& description : cosma::descriptions) {
        if (description.status == cosma::raw(status)) return description.text;
    }
    return "unknown status";
}

const char* cosma_last_error(cosma_handle_t handle) {
    return (handle != nullptr ? handle->last_error : cosma::last_error_of_thread).data();
}
