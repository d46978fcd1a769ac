#include "execute/panels.hpp"

#include "transport/past_cache.hpp"

namespace cosma {
namespace {

Store panel_store(Matrix x) { return x == matrix_a ? panel_a : panel_b; }

double mean_share_bytes(const Problem& problem, Matrix x) {
    return count_words(problem.sizes(), x) * problem.element.bytes / problem.ranks();
}

}  // namespace

Panels::Panels(Program& program, const std::array<LocalMatrix, 3>& local, const Cargo& cargo,
               const Workspace& workspace, Exchange& exchange)
    : program_(program),
      plan_(program.plan()),
      local_(local),
      cargo_(cargo),
      workspace_(workspace),
      exchange_(exchange) {
    for (const Matrix x : matrices) {
        caller_views_[x] = View::stored(local[x].data, local[x].ld, plan_.problem.layouts[x].row_major());
    }
    for (const Matrix x : input_matrices) {
        ops_[x] = plan_.problem.panel_row_major(x) ? (plan_.problem.conjugated[x] ? 'C' : 'T') : 'N';
    }
}

const InputRound& Panels::await(Index round) {
    current_ = round;
    if (overwrites_shared_panel(round)) meet();
    // Most MPIs move a send only while they are called, so a rank that left with some unfinished would stall
    // its peers for a whole multiply, and then be stalled by them in turn.
    exchange_.wait_until([&] {
        fetch_ahead();
        return exchange_.inputs.can_be_left(round);
    });
    const InputRound& inputs = program_.inputs(round);
    // Last, so that BLAS finds them in cache.
    write_held_words(inputs);
    if (program_.sharing()) {
        meet();
        fetch_ahead();
    }
    return inputs;
}

// Between calls, each rank may give back the pages of its own buffers. So none may still be read, or written already.
void Panels::give_up() {
    if (program_.sharing()) exchange_.meet_node();
}

// The same on all ranks.
bool Panels::overwrites_shared_panel(Index round) const {
    return std::any_of(input_matrices.begin(), input_matrices.end(), [&](Matrix x) {
        return is_shared(x) &&
               (round == 0 || (plan_.buffers.count[x] == 1 && plan_.step(Domains::idle, round).fetches[x]));
    });
}

void Panels::meet() {
    exchange_.meet_node();
    met_in_ = current_;
}

void Panels::write_held_words(const InputRound& inputs) const {
    const Fetch& fetch = fetches_[current_ % Program::kept_rounds];
    for (const Transfer& transfer : inputs.route.gathers()) {
        perform(describe_copy(cargo_, inputs.route, fetch.views, transfer));
    }
    for (const auto& [transfer, seat, size] : inputs.route.deposits()) {
        const auto x = static_cast<Matrix>(transfer.from.store);
        Views views = caller_views_;
        views[panel_store(x)] = panel(x, fetch.buffers[x], seat, size).view();
        Copy copy = describe_copy(cargo_, inputs.route, views, transfer);
        copy.past_cache = seat != program_.host_seat(x) && past_cache::pays(mean_share_bytes(plan_.problem, x));
        perform(copy);
    }
}

void Panels::progress() {
    exchange_.progress();
    fetch_ahead();
}

void Panels::fetch_ahead() {
    const Index horizon =
        std::min(current_ + (plan_.schedule.overlap ? Program::kept_rounds : 1), program_.statistics().rounds);
    while (exchange_.inputs.posted() < horizon && start_next()) {
    }
}

bool Panels::start_next() {
    const Index round = exchange_.inputs.posted();
    if (!exchange_.inputs.finished(round - Program::kept_rounds)) return false;
    const InputRound& inputs = program_.inputs(round);
    if (!has_room(matrix_a, inputs) || !has_room(matrix_b, inputs)) return false;

    Fetch& fetch = fetches_[round % Program::kept_rounds];
    fetch.views = caller_views_;
    for (const Matrix x : input_matrices) assign(x, inputs, fetch);
    if (inputs.step.one_panel) fetch.factors[matrix_b] = fetch.factors[matrix_a].transposed(plan_.problem.hermitian());
    exchange_.inputs.post(inputs.route, fetch.views);
    return true;
}

// All ranks of a node go through their shared buffers in step, whether or not they read them.
bool Panels::takes_buffer(Matrix x, const InputRound& inputs) const {
    if (x == matrix_b && inputs.step.one_panel) return false;
    return is_shared(x) || (!inputs.in_place[x] && !inputs.step.block(x).empty());
}

// A panel that is only gathered from this rank's own share needs its buffer no sooner than its round.
bool Panels::has_room(Matrix x, const InputRound& inputs) const {
    if (!plan_.remote[x] || !inputs.step.fetches[x] || !takes_buffer(x, inputs)) return true;
    return read_until_[x][next_buffer(x)] < (is_shared(x) ? met_in_ : current_);
}

Factor Panels::panel(Matrix x, int buffer, int seat, Extent size) const {
    return {workspace_.buffer(x, buffer, seat), ops_[x] != 'N' ? size.cols : size.rows, ops_[x]};
}

void Panels::assign(Matrix x, const InputRound& inputs, Fetch& fetch) {
    fetch.factors[x] = {};
    if (takes_buffer(x, inputs)) {
        if (inputs.step.fetches[x]) newest_[x] = next_buffer(x);
        read_until_[x][newest_[x]] = inputs.round;
        const Block block = inputs.step.block(x);
        fetch.buffers[x] = newest_[x];
        fetch.factors[x] = panel(x, newest_[x], program_.host_seat(x), {block.rows.size(), block.cols.size()});
        fetch.views[panel_store(x)] = fetch.factors[x].view();
    }
    if (const std::optional<Extent>& corner = inputs.in_place[x]) {
        fetch.factors[x] = Factor{local_[x].data, local_[x].ld, ops_[x]}.from(*corner, plan_.problem.element.bytes);
    }
}

}  // namespace cosma
