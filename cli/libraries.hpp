// Which shared libraries this process really uses, and a ScaLAPACK to go with them.
#pragma once

#include <string>

#include "cli/reports.hpp"

namespace cosma::cli {

struct ScalapackLibrary {
    void* handle = nullptr;  // from dlopen, and never closed
    std::string file;
    std::string absence;  // why there is no handle
};

// Loads the file named, or with an empty name the first ScaLAPACK that was built for this process's MPI.
ScalapackLibrary load_scalapack(const std::string& name);

InfoReport describe_libraries(const ScalapackLibrary& scalapack);

}  // namespace cosma::cli
