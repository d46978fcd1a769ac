// How the command ends.
#pragma once

#include <stdexcept>
#include <string>

namespace cosma::cli {

enum class Exit { success = 0, wrong_result = 1, bad_usage = 2, failure = 3 };

// A failure that every rank meets at the same point, so that one reports it and all end in good order.
class Failure : public std::runtime_error {
public:
    Failure(Exit exit, const std::string& message) : std::runtime_error(message), exit(exit) {}

    Exit exit;
};

[[noreturn]] inline void refuse(const std::string& message) { throw Failure(Exit::bad_usage, message); }

}  // namespace cosma::cli
