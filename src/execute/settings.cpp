#include "execute/settings.hpp"

#include <charconv>
#include <cstdlib>
#include <limits>

#include "execute/blas.hpp"

namespace cosma {
namespace {

enum Entry {
    memory_entry,
    transport_entry,
    overlap_entry,
    quiet_entry,
    threshold_entry,
    sharing_entry,
    node_entry,
    threads_entry,
    routines_entry,
    blas_entry,
    first_price_entry
};

// A price is kept in millionths, and the latency negated, so that the least is the slowest.
struct PriceKey {
    std::string_view name;
    double Prices::*member;
    double scale;
};
constexpr std::array<PriceKey, 4> price_keys{{{"gflops", &Prices::gflops, 1e6},
                                              {"copy", &Prices::copy, 1e6},
                                              {"port", &Prices::port, 1e6},
                                              {"latency", &Prices::latency, -1e6}}};

constexpr std::array<std::string_view, 20> routine_names{
    "gemm",  "symm", "hemm",  "syrk",  "herk",   "syr2k",  "her2k", "trmm",  "trsm",  "geadd",
    "tradd", "tran", "tranu", "tranc", "gemr2d", "trmr2d", "potrf", "potrs", "potri", "trtri"};

constexpr Index unset = std::numeric_limits<Index>::max();
constexpr Index no_limit = unset - 1;

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view blank = " \t\r\n";
    const std::size_t first = text.find_first_not_of(blank);
    if (first == std::string_view::npos) return {};
    return text.substr(first, text.find_last_not_of(blank) + 1 - first);
}

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words) {
    const auto alike = [](char typed, char wanted) {
        return (typed >= 'A' && typed <= 'Z' ? typed - 'A' + 'a' : typed) == wanted;
    };
    return std::any_of(words.begin(), words.end(), [&](std::string_view word) {
        return std::equal(text.begin(), text.end(), word.begin(), word.end(), alike);
    });
}

// 0 if none has that name.
Index bit_of_routine(std::string_view name) {
    for (std::size_t i = 0; i < routine_names.size(); ++i) {
        if (is_one_of(name, {routine_names[i]})) return Index{1} << i;
    }
    return 0;
}

Error nonsense(const char* name, std::string_view text, const char* expected) {
    constexpr std::size_t longest_quote = 60;
    return {Fault::environment,
            "%s=\"%.*s\" is not understood: expected %s",
            name,
            static_cast<int>(std::min(text.size(), longest_quote)),
            text.empty() ? "" : text.data(),
            expected};
}

bool starts_with_digit(std::string_view text) { return !text.empty() && text.front() >= '0' && text.front() <= '9'; }

// Takes the digits off the front. Job scripts write the largest number that they know for "no limit", so too many
// digits give the largest Index.
Index take_number(std::string_view& text) {
    if (!starts_with_digit(text)) return 0;
    Index value = std::numeric_limits<Index>::max();
    text.remove_prefix(std::from_chars(text.data(), text.data() + text.size(), value).ptr - text.data());
    return value;
}

// Read by hand, because the C library's decimal point depends on the locale.
double take_fraction(std::string_view& text) {
    if (text.empty() || text.front() != '.') return 0;
    double fraction = 0;
    double place = 1;
    for (text.remove_prefix(1); starts_with_digit(text); text.remove_prefix(1)) {
        place /= 10;
        fraction += place * (text.front() - '0');
    }
    return fraction;
}

std::optional<Index> unit_bytes(std::string_view unit) {
    if (is_one_of(unit, {"b", "bytes"})) return 1;
    if (is_one_of(unit, {"k", "kb", "kib"})) return Index{1} << 10;
    if (is_one_of(unit, {"", "m", "mb", "mib"})) return Index{1} << 20;
    if (is_one_of(unit, {"g", "gb", "gib"})) return Index{1} << 30;
    if (is_one_of(unit, {"t", "tb", "tib"})) return Index{1} << 40;
    return std::nullopt;
}

template <class Parse>
Index read_variable(const char* name, const Parse& parse, std::string_view word_for_unset = "") {
    const char* text = std::getenv(name);  // NOLINT(concurrency-mt-unsafe)
    if (text == nullptr || is_one_of(trimmed(text), {"", word_for_unset})) return unset;
    return std::min(static_cast<Index>(parse(name, text)), no_limit);
}

// The least wins.
enum Quiet { line_a_call, one_table, silent };

Quiet parse_log(const char* name, std::string_view text) {
    if (is_one_of(trimmed(text), {"summary"})) return one_table;
    try {
        return parse_switch(name, text) ? line_a_call : silent;
    } catch (const Error&) {
        throw nonsense(name, trimmed(text), "ON or OFF, or summary");
    }
}

// The threads of BLAS, which reads its own variable first. These are not ours, so one that makes no sense is passed
// over.
Index read_threads() {
    constexpr Index most = 1 << 12;
    for (const char* name : {"OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS", "OMP_NUM_THREADS"}) {
        const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe)
        std::string_view text = trimmed(value == nullptr ? "" : value);
        if (const Index count = take_number(text); count > 0) return std::min(count, most);
    }
    return unset;
}

}  // namespace

bool parse_switch(const char* name, std::string_view text) {
    text = trimmed(text);
    if (is_one_of(text, {"on", "1", "true", "yes"})) return true;
    if (is_one_of(text, {"off", "0", "false", "no"})) return false;
    throw nonsense(name, text, "ON or OFF");
}

Index parse_memory(const char* name, std::string_view text) {
    text = trimmed(text);
    if (is_one_of(text, {"unlimited"})) return Constraints::unlimited;
    std::string_view rest = text;
    const Index whole = take_number(rest);
    const double fraction = take_fraction(rest);
    const std::optional<Index> unit = unit_bytes(trimmed(rest));
    const bool has_number = starts_with_digit(text.substr(text.rfind('.', 0) == 0 ? 1 : 0));
    if (!has_number || !unit) throw nonsense(name, text, "MiB, a size such as 512MiB or 2G, unlimited or auto");
    if (whole >= no_limit / *unit) return Constraints::unlimited;
    return whole * *unit + static_cast<Index>(fraction * static_cast<double>(*unit));
}

Index parse_count(const char* name, std::string_view text) {
    text = trimmed(text);
    Index count = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
    if (!starts_with_digit(text) || error != std::errc() || end != text.data() + text.size()) {
        throw nonsense(name, text, "a whole number, 0 or more");
    }
    return count;
}

Transport parse_transport(const char* name, std::string_view text) {
    text = trimmed(text);
    if (is_one_of(text, {"two-sided", "two_sided", "twosided"})) return Transport::two_sided;
    if (is_one_of(text, {"one-sided", "one_sided", "onesided"})) return Transport::one_sided;
    throw nonsense(name, text, "two-sided or one-sided");
}

NodeRule parse_node(const char* name, std::string_view text) {
    text = trimmed(text);
    if (is_one_of(text, {"host"})) return {NodeRule::host};
    if (is_one_of(text, {"socket"})) return {NodeRule::socket};
    std::string_view rest = text;
    const Index ranks = take_number(rest);
    if (ranks < 1 || !rest.empty()) throw nonsense(name, text, "host, socket, or a number of ranks, 1 or more");
    return {std::min(ranks, NodeRule::host)};
}

Index parse_routines(const char* name, std::string_view text) {
    text = trimmed(text);
    if (is_one_of(text, {"all"})) return (Index{1} << routine_names.size()) - 1;
    Index routines = 0;
    for (std::string_view rest = text; !rest.empty();) {
        const std::string_view item = rest.substr(0, rest.find(','));
        rest.remove_prefix(std::min(rest.size(), item.size() + 1));
        const Index bit = bit_of_routine(trimmed(item));
        if (bit == 0) throw nonsense(name, text, "all, or routines without their first two letters, as in trsm,gemr2d");
        routines |= bit;
    }
    return routines;
}

bool Settings::leaves(std::string_view routine) const {
    return left_routines != 0 && (left_routines & bit_of_routine(routine)) != 0;
}

std::array<std::optional<double>, 4> parse_prices(const char* name, std::string_view text) {
    constexpr double least = 1e-6;
    constexpr double most = 1e6;
    std::array<std::optional<double>, price_keys.size()> prices;
    for (std::string_view rest = trimmed(text); !rest.empty();) {
        const std::string_view item = rest.substr(0, rest.find(','));
        rest.remove_prefix(std::min(rest.size(), item.size() + 1));
        const std::size_t equals = std::min(item.find('='), item.size());
        const auto is_named = [&](const PriceKey& key) {
            return is_one_of(trimmed(item.substr(0, equals)), {key.name});
        };
        const auto* key = std::find_if(price_keys.begin(), price_keys.end(), is_named);

        std::string_view number = trimmed(item.substr(std::min(equals + 1, item.size())));
        double value = as_real(take_number(number));
        value += take_fraction(number);
        if (key == price_keys.end() || !number.empty() || value < least || value > most) {
            throw nonsense(name, trimmed(text),
                           "positive numbers for any of gflops, copy, port and latency, as in gflops=38.5,port=12");
        }
        prices[key - price_keys.begin()] = value;
    }
    return prices;
}

Environment Environment::read() {
    Environment environment;
    Entries& entries = environment.entries_;
    const auto parse_limit = [](const char* name, const char* text) {
        const Index bytes = parse_memory(name, text);
        return bytes == Constraints::unlimited ? no_limit : bytes;
    };
    entries[memory_entry] = read_variable("COSMA_CPU_MAX_MEMORY", parse_limit, "auto");
    entries[transport_entry] = read_variable("COSMA_TRANSPORT", parse_transport);
    entries[overlap_entry] = read_variable("COSMA_OVERLAP_COMM_AND_COMP", parse_switch);
    entries[quiet_entry] = read_variable("COSMA_LOG", parse_log);
    entries[threshold_entry] = read_variable("COSMA_DIM_THRESHOLD", parse_count);
    entries[sharing_entry] = read_variable("COSMA_SHARED_MEMORY", parse_switch);
    entries[node_entry] =
        read_variable("COSMA_NODE", [](const char* name, const char* text) { return parse_node(name, text).ranks; });
    entries[threads_entry] = read_threads();
    entries[blas_entry] = static_cast<Index>(find_blas());
    entries[routines_entry] = read_variable("COSMA_LEAVE_TO_SCALAPACK", parse_routines);

    const char* text = std::getenv("COSMA_PRICES");  // NOLINT(concurrency-mt-unsafe)
    const auto prices = parse_prices("COSMA_PRICES", text == nullptr ? "" : text);
    for (std::size_t i = 0; i < prices.size(); ++i) {
        entries[first_price_entry + i] = prices[i] ? std::llround(*prices[i] * price_keys[i].scale) : unset;
    }
    return environment;
}

Settings Environment::settings() const {
    Settings settings;
    if (const Index bytes = entries_[memory_entry]; bytes != unset) {
        settings.constraints.memory_limit = bytes == no_limit ? Constraints::unlimited : bytes;
    }
    if (entries_[transport_entry] != unset) {
        settings.constraints.transport = static_cast<Transport>(entries_[transport_entry]);
    }
    settings.constraints.overlap = entries_[overlap_entry] != 0;
    settings.log = entries_[quiet_entry] == line_a_call;
    settings.summary = entries_[quiet_entry] == one_table;
    if (entries_[threshold_entry] != unset) settings.dim_threshold = entries_[threshold_entry];
    if (entries_[routines_entry] != unset) settings.left_routines = entries_[routines_entry];
    settings.constraints.shared_memory = entries_[sharing_entry] != 0;
    if (entries_[node_entry] != unset) settings.node_rule = {entries_[node_entry]};
    if (entries_[threads_entry] != unset) settings.threads = static_cast<int>(entries_[threads_entry]);
    settings.kernel = Kernel::of(static_cast<Blas>(entries_[blas_entry]));
    for (std::size_t i = 0; i < price_keys.size(); ++i) {
        const Index entry = entries_[first_price_entry + i];
        if (entry != unset) settings.prices.*price_keys[i].member = as_real(entry) / price_keys[i].scale;
    }
    return settings;
}

}  // namespace cosma
