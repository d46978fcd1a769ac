#include "plan/scheduler.hpp"

#include "plan/kernel.hpp"

namespace cosma {
namespace {

// Below these BLAS crawls, so a memory limit that needs less is refused.
constexpr Index narrowest_tile = 16;
constexpr Index shallowest_panel = 32;

// A workspace this small stays in cache, and cutting it up would only add messages.
constexpr Index trifling_bytes = 128 << 10;

Index next_count(Index count) { return count + std::max<Index>(1, count * 2 / 5); }

}  // namespace

Scheduler::Scheduler(const Problem& problem, const Constraints& constraints, const Domains& domains, const Loads& loads,
                     const Ranking& ranking, Index memory_limit)
    : problem_(problem),
      constraints_(constraints),
      domains_(domains),
      ranking_(ranking),
      buffer_model_(problem, constraints, domains, loads.ranks, memory_limit),
      cost_model_(problem, constraints, domains, loads),
      way_finder_(problem, constraints, domains, loads, cost_model_, ranking) {}

Index Scheduler::most_pieces(Dimension d) const {
    // The tiles of a triangle end at the same indices on all ranks, and may all fall within one of a rank's blocks.
    const Index length = problem_.triangular() && d != dim_k ? problem_.size(d) : domains_.cuts[d].longest();
    return ceil_div(length, d == dim_k ? shallowest_panel : narrowest_tile);
}

// With that many pieces, or the few more that keep each within one owner's part.
Schedule Scheduler::with_pieces(Schedule schedule, Dimension d, Index pieces) const {
    const Index parts = domains_.cuts[d].parts_per_domain();
    schedule.pieces[d] = pieces < parts || pieces >= most_pieces(d) ? pieces : round_up(pieces, parts);
    if (problem_.triangular()) schedule.pieces[dim_n] = schedule.pieces[dim_m];
    return schedule;
}

Schedule Scheduler::finest() const {
    Schedule schedule;
    schedule.overlap = constraints_.overlap;
    for (const Dimension d : dimensions) schedule.pieces[d] = most_pieces(d);
    return schedule;
}

bool Scheduler::fits(const Schedule& schedule) const {
    return buffer_model_.fits(schedule, buffer_model_.size(schedule)) &&
           (!buffer_model_.crosses_too_many_tiles(schedule) || schedule.pieces == finest().pieces);
}

// Faces that stay in cache travel as messages. Their second copy is quicker than the meetings of the node.
bool Scheduler::may_share(const Schedule& schedule) const {
    if (!constraints_.shared_memory || problem_.nodes().largest() == 1) return false;
    Schedule shared = schedule;
    shared.shared = true;
    const Index bytes = buffer_model_.size(shared).shared_panel_bytes();
    return bytes > 0 && constraints_.shared_panels.value_or(bytes >= Kernel::cached_panel_bytes);
}

bool Scheduler::keep_better(Found& best, const Found& other) const {
    if (!other || (best && !ranking_.prefers(other->cost, best->cost))) return false;
    best = other;
    return true;
}

Scheduler::Found Scheduler::priced(const Schedule& schedule) {
    if (!fits(schedule)) return std::nullopt;
    ++priced_;
    const Flows flows = cost_model_.flows(schedule);
    const Schedule routed = way_finder_.cheapest(schedule, flows);
    const Buffers buffers = buffer_model_.size(routed);
    return PricedSchedule{routed, buffers, cost_model_.price(routed, flows, buffers)};
}

// Starts from the tallest tile that fits, and shortens it while that pays.
Scheduler::Found Scheduler::over_tiles_m(const Schedule& schedule) {
    const Index most = most_pieces(dim_m);
    const auto fitting = [&](Index tiles) { return fits(with_pieces(schedule, dim_m, tiles)) ? 1 : 0; };
    Index tiles = fitting(1) != 0 ? 1 : last_not_above({1, most + 1}, 0, fitting) + 1;
    Found best;
    while (tiles <= most && keep_better(best, priced(with_pieces(schedule, dim_m, tiles)))) {
        tiles = problem_.triangular() ? next_count(tiles) : 2 * tiles;
    }
    return best;
}

// Where memory binds, a narrower tile may be a taller one, so a worse count is no reason to stop at once.
Scheduler::Found Scheduler::over_tiles(const Schedule& schedule, bool memory_binds) {
    const Index most = problem_.triangular() ? 1 : most_pieces(dim_n);
    const int patience = memory_binds ? 3 : 1;
    Found best;
    for (Index tiles = 1, misses = 0; misses < patience; tiles = std::min(next_count(tiles), most)) {
        const bool better = keep_better(best, over_tiles_m(with_pieces(schedule, dim_n, tiles)));
        misses = better || !best ? 0 : misses + 1;
        if (tiles == most) break;
    }
    return best;
}

// If that saves more than its further sweeps over C cost. For each index of k, a tile of m x n copies m + n words into
// its panels, and sweeps m n / depth.
std::optional<Index> Scheduler::depth_that_stays_in_cache() const {
    const Index m = domains_.cuts[dim_m].longest();
    const Index n = domains_.cuts[dim_n].longest();
    const Index depth = std::max<Index>(1, Kernel::cached_panel_bytes / problem_.element.bytes / std::max(m, n));
    const double saved = (1 - Kernel::copy_share(0)) * as_real(m + n);
    const double swept = Kernel::sweeping(false) * as_real(m) * as_real(n) * (1 / as_real(depth) - 1.0 / Kernel::depth);
    return depth >= shallowest_panel && saved > swept ? std::optional(depth) : std::nullopt;
}

Scheduler::Found Scheduler::over_panels(const Schedule& schedule) {
    const Cut& k = domains_.cuts[dim_k];
    const bool memory_binds = !fits(with_pieces(schedule, dim_k, ceil_div(k.longest(), Kernel::depth)));
    Found best;
    Vector<Index> tried;
    const auto try_panels = [&](Index panels) {
        Schedule next = with_pieces(schedule, dim_k, panels);
        if (std::find(tried.begin(), tried.end(), next.pieces[dim_k]) != tried.end()) return;
        tried.push_back(next.pieces[dim_k]);
        for (const bool spare_tile : {true, false}) {
            next.spare_tile = spare_tile;
            if (spare_tile || memory_binds) keep_better(best, over_tiles(next, memory_binds));
        }
    };
    const auto try_depths = [&](std::initializer_list<Index> depths) {
        for (const Index depth : depths) try_panels(ceil_div(k.longest(), depth));
    };

    try_depths({k.longest(), 32 * Kernel::depth, 8 * Kernel::depth, 2 * Kernel::depth, Kernel::depth});
    if (const std::optional<Index> depth = depth_that_stays_in_cache()) try_depths({*depth});
    if (k.parts_per_domain() <= most_pieces(dim_k)) try_panels(k.parts_per_domain());
    // Shallower panels take less memory, and leave less of the network's time before the first multiply.
    const bool network_shows = best && best->cost.seconds > 1.03 * best->cost.busy;
    if (memory_binds || network_shows) try_depths({256, 128, 64, shallowest_panel});
    return best;
}

std::optional<PricedSchedule> Scheduler::cheapest() {
    Schedule schedule;
    schedule.overlap = constraints_.overlap;
    const Index whole_bytes = buffer_model_.size(schedule).total();
    // So that a limit works exactly if it is no less than what a refusal states.
    if (buffer_model_.limit() < sufficient_memory && least_memory() > buffer_model_.limit()) return std::nullopt;

    Found best;
    const bool shares = may_share(schedule);
    for (const bool shared : {false, true}) {
        if (shared ? !shares : shares && constraints_.shared_panels) continue;
        schedule.shared = shared;
        const Found whole = whole_bytes <= trifling_bytes ? priced(schedule) : std::nullopt;
        keep_better(best, whole ? whole : over_panels(schedule));
    }
    return best ? best : priced(finest());
}

Index Scheduler::least_memory() const { return buffer_model_.size(finest()).total(); }

}  // namespace cosma
