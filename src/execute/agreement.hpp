// How ranks reach the same verdict on a collective call before any data moves.
#pragma once

#include <array>

#include "layout/error.hpp"
#include "transport/communicator.hpp"

namespace cosma {

// One rank's view of a call: how its local checks ended, and the values that must be the same everywhere.
class Ballot {
public:
    enum class Kind { number, character, real, described };

    // Runs local work, and records its failure instead of throwing.
    template <class Work>
    void attempt(const Work& work) noexcept {
        try {
            work();
        } catch (...) {
            failure_ = Error::current();
        }
    }

    // `name` must outlive the ballot. Every rank must add the same names in the same order, unless it fails.
    void expect_same(const char* name, Index value, Kind kind = Kind::number);
    void expect_same_real(const char* name, double value);
    void expect_same_described(const char* name, Index digest, const char* description);

    // A yes-or-no question that is settled along with the rest.
    void object() { objects_ = true; }

    // Collective, and a single small reduction when all is well. Returns whether no rank objected.
    // Otherwise every rank throws the same error, which names the lowest rank at fault.
    bool cast(const Communicator& comm);

private:
    static constexpr int max_fields = 24;

    struct Field {
        const char* name;
        Kind kind;
        const char* description;
    };

    Label show(Index field) const;
    Index find_dissenter(const Communicator& comm);
    [[noreturn]] void throw_failure_of(const Communicator& comm, Index rank);

    Error failure_;
    bool objects_ = false;
    int count_ = 0;
    std::array<Field, max_fields> fields_{};
    std::array<Index, max_fields> values_{};
};

// A yes-or-no question to all ranks, whose answer a rank need not wait for at once. It must before the poll ends.
class Poll {
public:
    Poll(const Communicator& comm, bool yes);
    Poll(const Poll&) = delete;
    Poll& operator=(const Poll&) = delete;

    bool unanimous();

private:
    int least_;
    MPI_Request request_ = MPI_REQUEST_NULL;
};

// Collective. Runs local work, and throws on every rank if it threw on any.
template <class Work>
void all_or_none(const Communicator& comm, const Work& work) {
    Ballot ballot;
    ballot.attempt(work);
    ballot.cast(comm);
}

}  // namespace cosma
