// Any text is either understood or refused by name, and neither case nor padding changes which.
#include "execute/settings.hpp"
#include "execute/blas.hpp"

#include <string>

#include "require.hpp"

// The fuzzer links no BLAS to look at.
cosma::Blas cosma::find_blas() { return Blas::other; }

namespace {

using cosma::Index;

template <class Parse>
auto attempt(const Parse& parse, std::string_view text) -> std::optional<decltype(parse("", text))> {
    try {
        return parse("THE_NAME", text);
    } catch (const cosma::Error& error) {
        const std::string_view message = error.what();
        require(error.fault() == cosma::Fault::environment, "a refusal has the environment's status");
        require(message.rfind("THE_NAME=", 0) == 0, "a refusal names the variable");
        require(message.find("expected") != std::string_view::npos, "a refusal says what would do");
        return std::nullopt;
    }
}

template <class Parse>
auto check(const Parse& parse, std::string_view text) {
    std::string shouted(text);
    for (char& letter : shouted) {
        if (letter >= 'a' && letter <= 'z') letter = static_cast<char>(letter - 'a' + 'A');
    }
    const auto value = attempt(parse, text);
    require(value == attempt(parse, " " + shouted + "\r"), "case and padding do not matter");
    return value;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view text(reinterpret_cast<const char*>(data), size);
    check(cosma::parse_switch, text);
    check(cosma::parse_transport, text);
    check(cosma::parse_routines, text);
    check([](const char* name, std::string_view rule) { return cosma::parse_node(name, rule).ranks; }, text);
    if (const auto prices = check(cosma::parse_prices, text)) {
        for (const std::optional<double>& price : *prices) require(price.value_or(1) > 0, "a price is positive");
    }
    const std::optional<Index> count = check(cosma::parse_count, text);
    const std::optional<Index> bytes = check(cosma::parse_memory, text);
    require(count.value_or(0) >= 0, "a count is not negative");
    require(bytes.value_or(0) >= 0 || bytes == cosma::Constraints::unlimited, "a size is not negative");
    if (count && *count < Index{1} << 40) require(bytes == *count << 20, "a bare number is MiB");
    return 0;
}
