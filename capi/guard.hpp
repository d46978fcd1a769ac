// The boundary between C and C++: exceptions become statuses here, and raw arguments become checked values.
#pragma once

#include <cstring>

#include "objects.hpp"

namespace cosma {

// Records the exception being handled as the last error of this thread, and of the handle if there is one.
cosma_status_t record_failure(const char* function, cosma_handle_t handle) noexcept;

template <class Body>
cosma_status_t guard(const char* function, cosma_handle_t handle, const Body& body) noexcept {
    try {
        body();
        return COSMA_SUCCESS;
    } catch (...) {
        return record_failure(function, handle);
    }
}

template <class T>
T& required(T* pointer, const char* name) {
    if (pointer == nullptr) throw Error(Fault::argument, "%s is NULL", name);
    return *pointer;
}

// A constructor's result is NULL unless it succeeds.
template <class T>
T*& cleared(T** result, const char* name) {
    return required(result, name) = nullptr;
}

// C lets an enum hold any int, but in C++ reading such a value is undefined.
template <class Enum>
int raw(const Enum& value) {
    static_assert(sizeof(Enum) == sizeof(int));
    int number = 0;
    std::memcpy(&number, &value, sizeof number);
    return number;
}

void check_index(const char* name, Index index, Index count);
Fault checked_fault(int status);
Datatype checked_datatype(int datatype);
bool checked_row_major(int order);
[[noreturn]] void refuse_flag(const char* name, char flag, const char* choices);
char checked_op(char flag, Datatype type, const char* name);

}  // namespace cosma
