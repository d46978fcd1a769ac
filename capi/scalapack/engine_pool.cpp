#include "engine_pool.hpp"

#include <unistd.h>

#include <atomic>
#include <chrono>
#include <list>
#include <mutex>
#include <utility>

namespace cosma::scalapack {

struct PooledEngine {
    std::unique_ptr<Engine> engine;
    Index member = 0;  // these two as in EngineClaim
    Index group = 0;
    Index token = 0;        // its name on all its ranks; never 0
    bool windowed = false;  // freeing a window is collective, so it stays until MPI_Finalize
    bool leased = true;
    int pins = 0;
    Index last_used = 0;
};

namespace {

// Few, since MPICH has 2,048 communicators in all, and a window takes megabytes. Some can always be dropped.
constexpr int most_engines = 16;
constexpr int most_pinned = 8;
constexpr int most_windowed = 4;

// No MPI function is called under its lock: MPI holds a lock of its own when it tells us that a grid is exited.
struct Pool {
    std::mutex mutex;
    std::list<PooledEngine> engines;  // the newest first
    Index clock = 0;

    // One workspace goes from engine to engine, so that they do not add up.
    PooledEngine* idle_with_heap = nullptr;
    const EngineClaim* last_user_of_heap = nullptr;

    template <class Test>
    Index count(const Test& test) const {
        return std::count_if(engines.begin(), engines.end(), test);
    }

    // The one that the grid had last, or else the newest, which other ranks are the least likely to have dropped.
    PooledEngine* find(Index group, Index last_token) {
        PooledEngine* found = nullptr;
        for (PooledEngine& one : engines) {
            if (one.group == group && !one.leased && (found == nullptr || one.token == last_token)) found = &one;
        }
        return found;
    }

    // For a grid whose other members are not known. If they all offer this one, it has the same ranks in the same
    // order.
    PooledEngine* guess(Index member) {
        PooledEngine* found = nullptr;
        for (PooledEngine& one : engines) {
            if (one.member != member || one.leased) continue;
            if (found == nullptr || one.last_used > found->last_used) found = &one;
        }
        return found;
    }

    // For the caller to destroy, once it has let go of the lock.
    std::list<PooledEngine> take_surplus() {
        std::list<PooledEngine> surplus;
        const auto is_needed = [](const PooledEngine& one) { return one.leased || one.pins > 0 || one.windowed; };
        const auto goes_sooner = [&](const PooledEngine& x, const PooledEngine& y) {
            return std::pair(is_needed(x), x.last_used) < std::pair(is_needed(y), y.last_used);
        };
        while (engines.size() > most_engines) {
            const auto oldest = std::min_element(engines.begin(), engines.end(), goes_sooner);
            if (is_needed(*oldest)) break;
            if (idle_with_heap == &*oldest) idle_with_heap = nullptr;
            surplus.splice(surplus.end(), engines, oldest);
        }
        return surplus;
    }
};

// Never destroyed: a program may exit its grids or end MPI from a static destructor.
Pool& pool() {
    static auto* const shared = new Pool;
    return *shared;
}

// Differs between processes, also those of different jobs that MPI has connected.
Index process_identity() {
    static const Index identity = [] {
        int rank = 0;
        MPI_Comm_rank(MPI_COMM_WORLD, &rank);
        return Fingerprint{rank, getpid(), std::chrono::steady_clock::now().time_since_epoch().count()}.value();
    }();
    return identity;
}

Index draw_token() {
    static std::atomic<Index> drawn{0};
    return Fingerprint{process_identity(), ++drawn}.value() | 1;
}

// On BLACS's communicator, where a collective cannot meet BLACS's own messages.
void reduce(MPI_Comm blacs_comm, Index* values, int count, MPI_Op op) {
    check_mpi(MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_INT64_T, op, blacs_comm), "MPI_Allreduce");
}

Index member_digest(const Place& place, Environment& environment) {
    Fingerprint member{process_identity(), place.rank(), place.rank_count()};
    for (const Index entry : environment.entries()) member.add(entry);
    return member.value();
}

// Netlib's and MKL's communicators count along the rows of the grid already.
std::unique_ptr<Engine> make_engine(MPI_Comm blacs_comm, int rank, bool in_order) {
    if (in_order) return Engine::create(blacs_comm, [] {});
    MPI_Comm by_rows = MPI_COMM_NULL;
    check_mpi(MPI_Comm_split(blacs_comm, 0, rank, &by_rows), "MPI_Comm_split");
    std::unique_ptr<Engine> engine = Engine::create(by_rows, [] {});
    check_mpi(MPI_Comm_free(&by_rows), "MPI_Comm_free");
    return engine;
}

PooledEngine& add_to_pool(PooledEngine made, bool room_for_window) {
    Transport& transport = made.engine->settings().constraints.transport;
    const bool has_peers = made.engine->comm().size() > 1;
    if (has_peers && !room_for_window) transport = Transport::two_sided;
    made.windowed = has_peers && transport == Transport::one_sided;

    std::list<PooledEngine> surplus;
    const std::lock_guard lock(pool().mutex);
    pool().engines.push_front(std::move(made));
    surplus = pool().take_surplus();
    return pool().engines.front();
}

}  // namespace

// What holds on all ranks.
struct EngineClaim::Votes {
    PooledEngine* engine;  // leased already; null unless all offered the same
    bool may_pin;          // that engine, or else a new one
    bool in_order;         // BLACS's communicator counts along the rows
    bool room_for_window;
    Index new_token;
};

EngineClaim::EngineClaim(MPI_Comm blacs_comm, const Place& place, Environment environment)
    : blacs_comm_(blacs_comm), rank_(place.rank()), member_(member_digest(place, environment)) {}

EngineClaim::Votes EngineClaim::vote() {
    int blacs_rank = 0;
    check_mpi(MPI_Comm_rank(blacs_comm_, &blacs_rank), "MPI_Comm_rank");
    const bool one_thread = !threads_may_call_at_once();

    // The least of each entry wins. That of a value and of its complement show whether it is the same everywhere.
    enum Entry {
        token,
        token_complement,
        may_pin_offer,
        may_pin_another,
        in_order,
        room_for_window,
        new_token,
        entries
    };
    std::array<Index, entries> least{};
    least[in_order] = blacs_rank == rank_;
    least[new_token] = draw_token();
    Pool& shared = pool();
    std::unique_lock lock(shared.mutex);
    PooledEngine* const offer = group_ ? shared.find(*group_, last_token_) : shared.guess(member_);
    if (offer != nullptr) offer->leased = true;
    least[token] = offer == nullptr ? 0 : offer->token;
    least[token_complement] = ~least[token];
    least[may_pin_another] = one_thread && shared.count([](auto& one) { return one.pins > 0; }) < most_pinned;
    least[may_pin_offer] = least[may_pin_another] != 0 || (offer != nullptr && offer->pins > 0);
    least[room_for_window] = shared.count([](auto& one) { return one.windowed; }) < most_windowed;
    lock.unlock();
    reduce(blacs_comm_, least.data(), entries, MPI_MIN);

    const bool unanimous = least[token] != 0 && least[token] == ~least[token_complement];
    lock.lock();
    if (offer != nullptr) offer->leased = unanimous;
    return {unanimous ? offer : nullptr, least[unanimous ? may_pin_offer : may_pin_another] != 0, least[in_order] != 0,
            least[room_for_window] != 0, least[new_token]};
}

PooledEngine& EngineClaim::choose() {
    Votes votes = vote();
    if (votes.engine == nullptr && !group_) {
        // Comparing MPI groups would need no message, but can take time that grows with the square of their size.
        reduce(blacs_comm_, &group_.emplace(member_), 1, MPI_BXOR);
        votes = vote();
    }
    if (votes.engine == nullptr) {
        PooledEngine made{make_engine(blacs_comm_, rank_, votes.in_order), member_, *group_, votes.new_token};
        votes.engine = &add_to_pool(std::move(made), votes.room_for_window);
    }
    group_ = votes.engine->group;
    last_token_ = votes.engine->token;
    if (votes.may_pin) {
        const std::lock_guard lock(pool().mutex);
        pinned_ = votes.engine;
        ++pinned_->pins;
    }
    return *votes.engine;
}

EngineClaim::Lease EngineClaim::lease() { return {*this, pinned_ != nullptr ? *pinned_ : choose()}; }

EngineClaim::~EngineClaim() {
    Pool& shared = pool();
    const std::lock_guard lock(shared.mutex);
    if (pinned_ != nullptr) --pinned_->pins;
    if (shared.idle_with_heap != nullptr && shared.last_user_of_heap == this) {
        std::exchange(shared.idle_with_heap, nullptr)->engine->release_heap();
    }
}

EngineClaim::Lease::Lease(const EngineClaim& claim, PooledEngine& pooled) : claim_(claim), pooled_(pooled) {
    Pool& shared = pool();
    const std::lock_guard lock(shared.mutex);
    pooled_.leased = true;
    PooledEngine* idle = std::exchange(shared.idle_with_heap, nullptr);
    if (idle != nullptr && idle != &pooled_) pooled_.engine->take_heap(*idle->engine);
}

// Another thread may have left a workspace meanwhile. Only one is kept.
EngineClaim::Lease::~Lease() {
    Pool& shared = pool();
    const std::lock_guard lock(shared.mutex);
    if (shared.idle_with_heap != nullptr) shared.idle_with_heap->engine->release_heap();
    shared.idle_with_heap = &pooled_;
    shared.last_user_of_heap = &claim_;
    pooled_.last_used = ++shared.clock;
    pooled_.leased = false;
}

Engine* EngineClaim::Lease::operator->() const { return pooled_.engine.get(); }

void drop_all_engines() {
    std::list<PooledEngine> all;
    const std::lock_guard lock(pool().mutex);
    pool().idle_with_heap = nullptr;
    all.swap(pool().engines);
}

}  // namespace cosma::scalapack
