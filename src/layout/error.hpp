#pragma once

#include <array>
#include <exception>

namespace cosma {

// The values are those of cosma_status_t.
enum class Fault {
    none = 0,
    argument = 1,
    mismatch = 2,
    out_of_memory = 3,
    memory_limit = 4,
    overflow = 5,
    environment = 6,
    mpi_not_running = 7,
    mpi = 8,
    internal = 9,
    not_positive_definite = 10,
    singular = 11,
    no_lapack = 12
};

// A few words on a value, for messages. What does not fit is cut off.
class Label {
public:
    Label() = default;
    [[gnu::format(printf, 2, 3)]] explicit Label(const char* format, ...);

    const char* text() const { return text_.data(); }

private:
    std::array<char, 160> text_{};
};

// Holds its text in place, so that it can be made, copied and sent to other ranks when memory has run out.
class Error : public std::exception {
public:
    using Text = std::array<char, 400>;

    Error() = default;
    [[gnu::format(printf, 3, 4)]] Error(Fault fault, const char* format, ...);

    // The exception being handled, whatever its type.
    static Error current() noexcept;

    Fault fault() const { return fault_; }
    const Text& text() const { return text_; }
    const char* what() const noexcept override { return text_.data(); }

private:
    Fault fault_ = Fault::none;
    Text text_{};
};

}  // namespace cosma
