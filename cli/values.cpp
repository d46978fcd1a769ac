#include "cli/values.hpp"

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include "execute/settings.hpp"
#include "layout/error.hpp"

namespace cosma::cli {

const Choices<const Routine*> routine_names = [] {
    Choices<const Routine*> names;
    for (const Routine& routine : routines()) names.push_back({&routine, routine.name.c_str()});
    return names;
}();
const Choices<Parameter> parameter_names = {{Parameter::side, "side"},     {Parameter::uplo, "uplo"},
                                            {Parameter::transa, "transa"}, {Parameter::transb, "transb"},
                                            {Parameter::diag, "diag"},     {Parameter::m, "m"},
                                            {Parameter::n, "n"},           {Parameter::k, "k"},
                                            {Parameter::alpha, "alpha"},   {Parameter::beta, "beta"}};
const Choices<Shape> shape_names = {{Shape::square, "square"},
                                    {Shape::large_k, "large-k"},
                                    {Shape::large_m, "large-m"},
                                    {Shape::flat, "flat"},
                                    {Shape::rpa, "rpa"}};
const Choices<LayoutKind> layout_names = {{LayoutKind::block_cyclic, "block-cyclic"},
                                          {LayoutKind::native, "native"},
                                          {LayoutKind::row_slabs, "row-slabs"},
                                          {LayoutKind::column_slabs, "column-slabs", "col-slabs"}};
const Choices<cosma_datatype_t> type_names = {{COSMA_FLOAT, "float", "s"},
                                              {COSMA_DOUBLE, "double", "d"},
                                              {COSMA_COMPLEX_FLOAT, "complex-float", "c"},
                                              {COSMA_COMPLEX_DOUBLE, "complex-double", "z"}};
const Choices<char> side_names = {{'L', "L", "left"}, {'R', "R", "right"}};
const Choices<char> uplo_names = {{'L', "L", "lower"}, {'U', "U", "upper"}};
const Choices<char> diag_names = {{'N', "N", "non-unit"}, {'U', "U", "unit"}};
const Choices<char> transpose_names = {{'N', "N", "none"}, {'T', "T", "transpose"}, {'C', "C", "conjugate"}};
const Choices<cosma_transport_t> transport_names = {{COSMA_TRANSPORT_TWO_SIDED, "two-sided"},
                                                    {COSMA_TRANSPORT_ONE_SIDED, "one-sided"}};
const Choices<cosma_algorithm_t> algorithm_names = {{COSMA_ALGORITHM_AUTO, "auto", "cosma"},
                                                    {COSMA_ALGORITHM_SUMMA, "summa", "2d"},
                                                    {COSMA_ALGORITHM_25D, "2.5d", "25d"},
                                                    {COSMA_ALGORITHM_CARMA, "carma"}};
const Choices<cosma_objective_t> objective_names = {{COSMA_OBJECTIVE_TIME, "time"}, {COSMA_OBJECTIVE_VOLUME, "volume"}};

namespace {

std::string trimmed(const std::string& text) {
    const char* spaces = " \t\r\n";
    const size_t first = text.find_first_not_of(spaces);
    return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(spaces) - first + 1);
}

std::string folded(const std::string& word) {
    std::string letters;
    for (const unsigned char letter : word) {
        if (letter != '-' && letter != '_') letters += static_cast<char>(std::tolower(letter));
    }
    return letters;
}

// Joins the groups of the leading number. Only groups of three digits count, so that "2,3" is not taken for 23.
std::string ungrouped(std::string text) {
    if (text[0] == '0') return text;  // "0,250G" has a decimal comma
    const size_t number_end = std::min(text.find_first_not_of("0123456789,_"), text.size());
    for (size_t group_end = number_end; group_end > 4; group_end -= 4) {
        if (text[group_end - 4] != ',' && text[group_end - 4] != '_') break;
        text.erase(group_end - 4, 1);
    }
    return text;
}

// 1.1k becomes 1.1e3, which is read as exactly 1100, though 1.1 times 1000 is not.
std::string with_suffix_as_exponent(const std::string& text) {
    const size_t suffix = text.empty() ? std::string::npos : std::string("kKmMgG").find(text.back());
    if (suffix == std::string::npos) return text;
    return trimmed(text.substr(0, text.size() - 1)) + "e" + std::to_string(3 * (suffix / 2 + 1));
}

// The bounds are far below 2^53, so a double holds every whole number between them.
std::optional<int64_t> integer_within(const std::string& text, int64_t least, int64_t most) {
    const std::string decimal = with_suffix_as_exponent(ungrouped(trimmed(text)));
    if (decimal.empty() || decimal.find_first_not_of("0123456789+-.eE") != std::string::npos) return std::nullopt;
    char* end = nullptr;
    errno = 0;
    const double number = std::strtod(decimal.c_str(), &end);
    const bool is_whole = *end == '\0' && errno == 0 && number == std::floor(number);
    if (!is_whole || number < static_cast<double>(least) || number > static_cast<double>(most)) return std::nullopt;
    return static_cast<int64_t>(number);
}

}  // namespace

Value::Value(std::string flag, const std::string& text) : flag_(std::move(flag)), text_(trimmed(text)) {}

bool Value::means(const std::string& word) const { return !word.empty() && folded(text_) == folded(word); }

int64_t Value::integer(int64_t least, int64_t most) const {
    const std::optional<int64_t> number = integer_within(text_, least, most);
    if (!number) expected("a whole number from " + with_commas(least) + " to " + with_commas(most));
    return *number;
}

double Value::number(double least, double most) const {
    char* end = nullptr;
    const double number = std::strtod(text_.c_str(), &end);
    if (*end != '\0' || std::isnan(number) || number < least || number > most) {
        expected("a number from " + formatted("%g", least) + " to " + formatted("%g", most));
    }
    return number;
}

Dims Value::dims(int64_t most, bool one_number_is_square) const {
    const size_t cross = text_.find_first_of("xX");
    const bool is_pair = cross != std::string::npos;
    const int64_t rows = integer_within(text_.substr(0, cross), 1, most).value_or(0);
    const int64_t cols = is_pair ? integer_within(text_.substr(cross + 1), 1, most).value_or(0) : rows;
    if (rows == 0 || cols == 0 || (!is_pair && !one_number_is_square)) {
        expected("rows and columns, as in 2x3, each from 1 to " + with_commas(most));
    }
    return {rows, cols};
}

bool Value::on_or_off() const {
    try {
        return parse_switch(flag_.c_str(), text_);
    } catch (const Error&) {
        expected("on or off");
    }
}

int64_t Value::memory() const {
    try {
        return means("auto") ? COSMA_AUTO : parse_memory(flag_.c_str(), ungrouped(text_));
    } catch (const Error&) {
        expected("a size such as 512, 512MiB or 2GiB, or unlimited, or auto");
    }
}

int64_t Value::percent() const {
    if (means("auto")) return COSMA_AUTO;
    const std::optional<int64_t> share = integer_within(text_.substr(0, text_.size() - (text_.back() == '%')), 0, 100);
    if (!share) expected("a whole percentage from 0 to 100, or auto");
    return *share;
}

void Value::expected(const std::string& what) const { refuse(flag_ + " is '" + text_ + "', but must be " + what); }

std::string formatted(const char* format, double number) {
    std::array<char, 64> buffer{};
    std::snprintf(buffer.data(), buffer.size(), format, number);
    return buffer.data();
}

std::string in_three_digits(double number) {
    std::string text = formatted("%.12f", std::strtod(formatted("%.3g", number).c_str(), nullptr));
    text.erase(text.find_last_not_of('0') + 1);
    if (text.back() == '.') text.pop_back();
    return text;
}

std::string with_commas(int64_t number) {
    std::string digits = std::to_string(number);
    const size_t sign = number < 0 ? 1 : 0;
    for (size_t end = digits.size(); end > 3 + sign; end -= 3) digits.insert(end - 3, ",");
    return digits;
}

std::string in_binary_units(double bytes) {
    if (bytes < 1024) return formatted("%.0f B", bytes);
    for (const char* unit : {"KiB", "MiB", "GiB", "TiB"}) {
        bytes /= 1024;
        if (bytes < 1024) return formatted("%.1f ", bytes) + unit;
    }
    return formatted("%.4g PiB", bytes / 1024);
}

}  // namespace cosma::cli
