// The one line a call that COSMA_LOG asks for.
#pragma once

#include "execute/call.hpp"
#include "execute/program.hpp"

namespace cosma {

struct LogEntry {
    Statistics statistics;  // with the bytes sent by all ranks
    int ranks = 0;
    Transport transport = Transport::two_sided;
    const Plan* plan = nullptr;  // null if no program ran
    Index better_limit = 0;
    bool sharing = false;
};

// What the log says of a routine that takes several steps. Its output has that size.
struct Outline {
    const char* name = "";
    Extent size;
    std::optional<Index> k;
};

void write_log(const Outline& call, const LogEntry& entry);
void write_log(const Outline& call, const Label& outcome);
void write_log(const Gemm& call, const LogEntry& entry);
void write_log(const Transform& call, const LogEntry& entry);

// The workspace of a clearly faster plan that the memory limit rules out, or 0 if there is none.
Index find_better_limit(const Plan& plan, Constraints constraints) noexcept;

}  // namespace cosma
