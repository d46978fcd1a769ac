// A library on trial, and its routines.
#pragma once

#include <dlfcn.h>

#include "case.hpp"

// Fortran takes every argument by address, and then the length of each string.
using FortranRoutine = void (*)(...);
constexpr size_t one_letter = 1;

struct Library {
    std::string name;
    void* handle;
};

// The one that the referee is linked with.
inline Library linked_scalapack() { return {"scalapack", RTLD_DEFAULT}; }

// From NAME=LIBRARY.so or NAME=scalapack. Its symbols stay local, so that it takes over nobody else's calls.
inline Library open_library(const std::string& word) {
    const std::string name = word.substr(0, word.find('=')), path = word.substr(word.find('=') + 1);
    if (path == "scalapack") return {name, RTLD_DEFAULT};
    void* handle = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (handle == nullptr) stop(dlerror());
    return {name, handle};
}

// One routine, looked up once in each library. A library that lacks it is not let through on ScaLAPACK's.
class Routine {
public:
    Routine(char type, const std::string& name) : symbol_(std::string("p") + type + name + "_") {}

    FortranRoutine in(const Library& library) {
        FortranRoutine& routine = known_[library.handle];
        if (routine != nullptr) return routine;
        void* found = dlsym(library.handle, symbol_.c_str());
        if (found == nullptr || (library.handle != RTLD_DEFAULT && found == dlsym(RTLD_DEFAULT, symbol_.c_str())))
            stop(library.name + " has no " + symbol_ + " of its own");
        return routine = reinterpret_cast<FortranRoutine>(found);
    }

private:
    std::string symbol_;
    std::map<const void*, FortranRoutine> known_;
};
