// Every allocation of the engine goes through here, so that a failure can say how many bytes were wanted.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <utility>
#include <vector>

#include "layout/error.hpp"

namespace cosma {

inline void* allocate_bytes(std::size_t bytes) {
    try {
        return ::operator new(bytes);
    } catch (const std::bad_alloc&) {
        throw Error(Fault::out_of_memory, "out of memory: cannot allocate %zu bytes", bytes);
    }
}

inline std::byte* align_up(std::byte* address, std::uintptr_t alignment) {
    return address + (alignment - reinterpret_cast<std::uintptr_t>(address) % alignment) % alignment;
}

template <class T>
struct Allocator {
    using value_type = T;

    Allocator() = default;
    template <class U>
    Allocator(const Allocator<U>& /*other*/) noexcept {}

    T* allocate(std::size_t count) { return static_cast<T*>(allocate_bytes(count * sizeof(T))); }
    void deallocate(T* memory, std::size_t /*count*/) noexcept { ::operator delete(memory); }

    friend bool operator==(Allocator /*left*/, Allocator /*right*/) { return true; }
    friend bool operator!=(Allocator /*left*/, Allocator /*right*/) { return false; }
};

template <class T>
using Vector = std::vector<T, Allocator<T>>;

// They end up sorted.
template <class T>
void keep_distinct(Vector<T>& values) {
    if (!std::is_sorted(values.begin(), values.end())) std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
}

template <class... T>
std::size_t capacity_bytes(const Vector<T>&... vectors) {
    return ((vectors.capacity() * sizeof(T)) + ...);
}

template <class T, class... Arguments>
std::shared_ptr<T> share(Arguments&&... arguments) {
    return std::allocate_shared<T>(Allocator<T>(), std::forward<Arguments>(arguments)...);
}

// A base for classes that are made with new.
struct Allocated {
    static void* operator new(std::size_t bytes) { return allocate_bytes(bytes); }
    static void operator delete(void* memory) noexcept { ::operator delete(memory); }
};

}  // namespace cosma
