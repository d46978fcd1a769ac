// Settings as people type them. Case, surrounding spaces and a trailing CR do not matter.
#pragma once

#include <string_view>

#include "plan/problem.hpp"
#include "transport/discovery.hpp"

namespace cosma {

struct Settings {
    Constraints constraints;
    bool log = false;
    bool summary = false;     // one table at the end
    Index dim_threshold = 0;  // the drop-ins leave calls with a dimension below this to ScaLAPACK
    Index left_routines = 0;  // and all calls of these, as parse_routines gives them

    bool leaves(std::string_view routine) const;  // such as "trsm"

    // The machine is made of these when an engine starts.
    NodeRule node_rule;
    int threads = 1;
    Prices prices;
    Kernel kernel;
};

// Each throws an error that quotes `name` and the text if it cannot be understood.
bool parse_switch(const char* name, std::string_view text);   // on, off, 1, 0, true, false, yes, no
Index parse_memory(const char* name, std::string_view text);  // 512, 512M, 512MiB, 1.5G, 64KiB, 4096B; in bytes
Index parse_count(const char* name, std::string_view text);   // a whole number, 0 or more
Transport parse_transport(const char* name, std::string_view text);
NodeRule parse_node(const char* name, std::string_view text);   // host, socket, or a number of ranks
Index parse_routines(const char* name, std::string_view text);  // trsm,gemr2d, or all; a bit for each

// gflops=38.5,copy=6.7,port=11.2,latency=2.1, in any order. In that order, each empty if it is left out.
std::array<std::optional<double>, 4> parse_prices(const char* name, std::string_view text);

// What this process's COSMA_* variables say, and which BLAS it has. An empty variable is as good as none.
class Environment {
public:
    static Environment read();

    // Ranks may have different environments. Taking the least of each entry over all ranks gives one that they share,
    // in which a value set anywhere beats the default, and of two values the more cautious wins.
    using Entries = std::array<Index, 14>;
    Entries& entries() { return entries_; }

    Settings settings() const;

private:
    Entries entries_{};
};

}  // namespace cosma
