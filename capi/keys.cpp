#include "keys.hpp"

#include <limits>

namespace cosma {
namespace {

static_assert(COSMA_AUTO == Constraints::automatic && COSMA_UNLIMITED == Constraints::unlimited);

struct Option {
    cosma_option_t key;
    const char* name;
    Index least;
    Index most;
    Index (*get)(const Settings&);
    void (*set)(Settings&, Index);
};

template <auto member>
constexpr Option constraint(cosma_option_t key, const char* name, Index least, Index most) {
    return {key,
            name,
            least,
            most,
            [](const Settings& settings) { return static_cast<Index>(settings.constraints.*member); },
            [](Settings& settings, Index value) {
                auto& field = settings.constraints.*member;
                field = static_cast<std::remove_reference_t<decltype(field)>>(value);
            }};
}

constexpr Index largest = std::numeric_limits<Index>::max();

constexpr std::array<Option, 8> options{
    constraint<&Constraints::memory_limit>(COSMA_OPTION_MEMORY_LIMIT, "COSMA_OPTION_MEMORY_LIMIT", COSMA_UNLIMITED,
                                           largest),
    constraint<&Constraints::transport>(COSMA_OPTION_TRANSPORT, "COSMA_OPTION_TRANSPORT", COSMA_TRANSPORT_TWO_SIDED,
                                        COSMA_TRANSPORT_ONE_SIDED),
    constraint<&Constraints::overlap>(COSMA_OPTION_OVERLAP, "COSMA_OPTION_OVERLAP", 0, 1),
    constraint<&Constraints::algorithm>(COSMA_OPTION_ALGORITHM, "COSMA_OPTION_ALGORITHM", COSMA_ALGORITHM_AUTO,
                                        COSMA_ALGORITHM_CARMA),
    constraint<&Constraints::objective>(COSMA_OPTION_OBJECTIVE, "COSMA_OPTION_OBJECTIVE", COSMA_OBJECTIVE_TIME,
                                        COSMA_OBJECTIVE_VOLUME),
    constraint<&Constraints::max_idle_percent>(COSMA_OPTION_MAX_IDLE_PERCENT, "COSMA_OPTION_MAX_IDLE_PERCENT",
                                               COSMA_AUTO, 100),
    Option{COSMA_OPTION_LOG, "COSMA_OPTION_LOG", 0, 1,
           [](const Settings& settings) { return static_cast<Index>(settings.log); },
           [](Settings& settings, Index value) { settings.log = value != 0; }},
    constraint<&Constraints::shared_memory>(COSMA_OPTION_SHARED_MEMORY, "COSMA_OPTION_SHARED_MEMORY", 0, 1),
};

const Option& find_option(int key) {
    for (const Option& option : options) {
        if (option.key == key) return option;
    }
    throw Error(Fault::argument, "option = %d is not a cosma_option_t", key);
}

Index saturated(double value) { return value < static_cast<double>(largest) ? static_cast<Index>(value) : largest; }

}  // namespace

void expect_same_options(Ballot& ballot, const Settings& settings) {
    for (const Option& option : options) ballot.expect_same(option.name, option.get(settings));
}

Index read_statistic(const Statistics& statistics, int key) {
    switch (key) {
        case COSMA_STATISTIC_GRID_M:
            return statistics.grid[dim_m];
        case COSMA_STATISTIC_GRID_N:
            return statistics.grid[dim_n];
        case COSMA_STATISTIC_GRID_K:
            return statistics.grid[dim_k];
        case COSMA_STATISTIC_RANKS_USED:
            return statistics.ranks_used;
        case COSMA_STATISTIC_ROUNDS:
            return statistics.rounds;
        case COSMA_STATISTIC_WORKSPACE_BYTES:
            return statistics.workspace_bytes;
        case COSMA_STATISTIC_SYMMETRIC:
            return statistics.symmetric ? 1 : 0;
        case COSMA_STATISTIC_BYTES_SENT:
            return statistics.bytes_sent;
        case COSMA_STATISTIC_BYTES_RECEIVED:
            return statistics.bytes_received;
        case COSMA_STATISTIC_FLOPS:
            return saturated(statistics.flops);
        case COSMA_STATISTIC_NANOSECONDS:
            return saturated(statistics.seconds * 1e9);
        case COSMA_STATISTIC_NODES:
            return statistics.nodes;
        case COSMA_STATISTIC_NETWORK_BYTES_SENT:
            return statistics.network_bytes_sent;
        case COSMA_STATISTIC_NETWORK_BYTES_RECEIVED:
            return statistics.network_bytes_received;
        default:
            throw Error(Fault::argument, "statistic = %d is not a cosma_statistic_t", key);
    }
}

}  // namespace cosma

using cosma::guard;
using cosma::raw;
using cosma::required;

cosma_status_t cosma_set_option(cosma_handle_t handle, cosma_option_t option, int64_t value) {
    return guard(__func__, handle, [&] {
        cosma::Settings& settings = required(handle, "handle").engine->settings();
        const cosma::Option& known = cosma::find_option(raw(option));
        if (value < known.least || value > known.most) {
            throw cosma::Error(cosma::Fault::argument, "%s = %" PRId64 " must be %" PRId64 " to %" PRId64, known.name,
                               value, known.least, known.most);
        }
        known.set(settings, value);
    });
}

cosma_status_t cosma_get_option(cosma_handle_t handle, cosma_option_t option, int64_t* value) {
    return guard(__func__, handle, [&] {
        const cosma::Settings& settings = required(handle, "handle").engine->settings();
        required(value, "value") = cosma::find_option(raw(option)).get(settings);
    });
}

cosma_status_t cosma_get_statistic(cosma_handle_t handle, cosma_statistic_t statistic, int64_t* value) {
    return guard(__func__, handle, [&] {
        const cosma::Statistics& last = required(handle, "handle").engine->last_statistics();
        required(value, "value") = cosma::read_statistic(last, raw(statistic));
    });
}
