// The values of flags, read as people type them and written back. A parser refuses nonsense, naming the flag.
#pragma once

#include <string>
#include <vector>

#include "cli/failure.hpp"
#include "cli/request.hpp"

namespace cosma::cli {

// Choices are matched without regard to case, hyphens or underscores.
template <class T>
struct Choice {
    T value;
    const char* name;
    const char* alias = "";
};
template <class T>
using Choices = std::vector<Choice<T>>;

extern const Choices<const Routine*> routine_names;
extern const Choices<Parameter> parameter_names;  // of those that flags set
extern const Choices<Shape> shape_names;
extern const Choices<LayoutKind> layout_names;
extern const Choices<cosma_datatype_t> type_names;
extern const Choices<char> side_names, uplo_names, transpose_names, diag_names;
extern const Choices<cosma_transport_t> transport_names;
extern const Choices<cosma_algorithm_t> algorithm_names;
extern const Choices<cosma_objective_t> objective_names;

template <class T>
std::string name_of(T value, const Choices<T>& choices) {
    for (const Choice<T>& choice : choices) {
        if (choice.value == value) return choice.name;
    }
    return "unknown";
}

template <class T>
std::string list_of(const Choices<T>& choices) {
    std::string list;
    for (const Choice<T>& choice : choices) list += (list.empty() ? "" : ", ") + std::string(choice.name);
    return list;
}

// The text after a flag, without surrounding spaces.
class Value {
public:
    Value(std::string flag, const std::string& text);

    const std::string& text() const { return text_; }
    bool means(const std::string& word) const;

    int64_t integer(int64_t least, int64_t most) const;  // 10000, 10,000, 10_000, 1e4, 10k or 10000.0
    double number(double least, double most) const;
    Dims dims(int64_t most, bool one_number_is_square) const;  // 2x3
    bool on_or_off() const;
    int64_t memory() const;   // bytes, COSMA_UNLIMITED or COSMA_AUTO
    int64_t percent() const;  // 3, 3% or COSMA_AUTO

    template <class T>
    T choice(const Choices<T>& choices) const {
        for (const Choice<T>& choice : choices) {
            if (means(choice.name) || means(choice.alias)) return choice.value;
        }
        expected("one of " + list_of(choices));
    }

private:
    [[noreturn]] void expected(const std::string& what) const;

    std::string flag_, text_;
};

std::string formatted(const char* format, double number);  // by printf
std::string in_three_digits(double number);                // 0.0125, 38.5 or 2500, never with an exponent
std::string with_commas(int64_t number);
std::string in_binary_units(double bytes);  // 1.5 MiB

}  // namespace cosma::cli
