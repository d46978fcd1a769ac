#pragma once

#include <string>
#include <vector>

#include "entry.h"

namespace cosma::scalapack {

// The files of the process, in load order. The program itself has the empty name.
std::vector<std::string> loaded_libraries();

// The loaded file that holds an address, or the empty name.
std::string file_of(const void* address);

// Looks in a loaded file, and then in those that it needs. It loads nothing, and returns null if the name is not there.
void* symbol_in(const std::string& file, const char* name);

// Finds a function of the program's ScaLAPACK in any loaded library, also one that an interpreter opened for one
// extension module alone, or returns null. It passes over drop-ins, ours or another COSMA's.
cosma_function_t* find_in_scalapack(const char* name);

// `linked` is a front's weak reference.
template <class Function>
Function* linked_or_loaded(cosma_function_t* linked, const char* name) {
    return reinterpret_cast<Function*>(linked != nullptr ? linked : find_in_scalapack(name));
}

}  // namespace cosma::scalapack
