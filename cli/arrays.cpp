#include "cli/arrays.hpp"

#include <unistd.h>

#include <fstream>
#include <new>

#include "cli/values.hpp"
#include "cli/world.hpp"

namespace cosma::cli {
namespace {

// What Linux thinks it can spare, and elsewhere all the memory.
int64_t available_bytes() {
    std::ifstream meminfo("/proc/meminfo");
    int64_t kibibytes = 0;
    for (std::string word; meminfo >> word;) {
        if (word == "MemAvailable:" && meminfo >> kibibytes) return kibibytes * 1024;
    }
    return int64_t{sysconf(_SC_PHYS_PAGES)} * sysconf(_SC_PAGESIZE);
}

[[noreturn]] void lacks_memory(int64_t bytes, const std::string& where) {
    throw Failure(Exit::failure, "not enough memory: the matrices need " +
                                     in_binary_units(static_cast<double>(over_ranks(MPI_MAX, bytes))) + " on one " +
                                     where + "; use smaller ones, or more nodes");
}

}  // namespace

Array::Array(const Workload& workload, Dims size)
    : size_(size), single_(workload.is_single()), parts_(workload.is_complex() ? 2 : 1) {
    const size_t length = offset(0, size[1]);
    floats_.resize(single_ ? length : 0);
    doubles_.resize(single_ ? 0 : length);
}

Array scalar(const Workload& workload, int64_t value) {
    Array array(workload, {1, 1});
    array.set(0, 0, static_cast<double>(value));
    return array;
}

std::array<Array, 3> allocate_everywhere(const Workload& workload, const std::array<Dims, 3>& sizes) {
    int64_t bytes = 0;
    for (const auto& [rows, cols] : sizes) bytes += rows * cols * workload.element_bytes();
    const int64_t node_bytes = over_node(MPI_SUM, bytes);
    if (!on_all_ranks(node_bytes <= available_bytes())) lacks_memory(node_bytes, "node");

    std::array<Array, 3> arrays;
    bool allocated = true;
    try {
        for (size_t i = 0; i < arrays.size(); ++i) arrays[i] = Array(workload, sizes[i]);
    } catch (const std::bad_alloc&) {
        allocated = false;
    }
    if (!on_all_ranks(allocated)) lacks_memory(bytes, "rank");
    return arrays;
}

}  // namespace cosma::cli
