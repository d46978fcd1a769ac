#include "plan/one_round.hpp"

#include "plan/buffers.hpp"

namespace cosma {
namespace {

// With cold caches, a search and a program take some 40 microseconds. They save about a fifth of what is not flops.
constexpr double most_overhead = 200e-6;

Dimension common_dimension(Matrix x, Matrix y) { return static_cast<Dimension>(3 - across(x) - across(y)); }

// Where two axes are dealt out differently, a rank walks over their blocks, and does so on every call.
bool is_quick_to_match(const Axis& stays, const Axis& other) {
    if (stays.consecutive() || other.parts() == 1 || stays.congruent(other)) return true;
    const auto blocks = [](const Axis& axis) {
        return axis.consecutive() ? axis.parts() : axis.size() / axis.typical_stretch() + 2;
    };
    return blocks(stays) + blocks(other) <= OneRound::most_runs;
}

// The two matrices that do not stay.
std::array<Matrix, 2> guests_of(Matrix stays) {
    return {stays == matrix_a ? matrix_b : matrix_a, stays == matrix_c ? matrix_b : matrix_c};
}

class Chooser {
public:
    explicit Chooser(const Sketch& product) : product_(product), machine_(*product.machine) {
        look_along<dim_m, matrix_a, matrix_c>();
        look_along<dim_n, matrix_b, matrix_c>();
        look_along<dim_k, matrix_a, matrix_b>();
    }

    // Returns whether one round will do.
    bool choose(OneRound& plan, const Constraints& constraints) const {
        const std::optional<Matrix> triangle = triangular_input(product_.structures);
        const std::array<Matrix, 3> by_size = largest_first(sizes_);
        plan.seconds = INFINITY;
        for (const Matrix x : by_size) {
            if (x != triangle.value_or(x) || flops(x) >= plan.seconds) continue;
            if (const auto [seconds, words] = estimate(x); seconds < plan.seconds) {
                plan.stays = x;
                plan.seconds = seconds;
                plan.words = words;
            }
        }
        if (plan.seconds - best_case(plan.stays, by_size[0]) > most_overhead) return false;
        for (const Matrix y : guests_of(plan.stays)) {
            const Dimension d = common_dimension(plan.stays, y);
            if (!congruent_[d] && !is_quick_to_match(product_.axis(plan.stays, d), product_.axis(y, d))) return false;
        }

        // The larger guest, unless the other would then have to be walked.
        const Matrix larger = by_size[by_size[0] == plan.stays ? 1 : 0];
        const Dimension third = across(plan.stays);
        if (congruent_[third] || parts_[3 - plan.stays - larger][third] == 1) plan.leader = larger;
        return make_room(plan, constraints);
    }

private:
    struct Estimate {
        double seconds;
        double words;
    };

    template <Dimension d, Matrix x, Matrix y>
    void look_along() {
        const Axis& one = product_.axis(x, d);
        const Axis& other = product_.axis(y, d);
        sizes_[d] = one.size();
        parts_[x][d] = one.parts();
        parts_[y][d] = other.parts();
        near_[d] = congruent_[d] = one.congruent(other);
        longest_[x][d] = one.longest_part();
        longest_[y][d] = congruent_[d] ? longest_[x][d] : other.longest_part();
        for (Parts at{}; near_[d] && at[d] < one.parts(); ++at[d])
            near_[d] = product_.holder(x, at) == product_.holder(y, at);
    }

    Index longest_piece(Matrix x) const { return longest_[x][row_dimension(x)] * longest_[x][col_dimension(x)]; }
    Index longest_face(Matrix stays, Dimension common) const { return longest_[stays][common] * sizes_[across(stays)]; }
    double wanted() const { return product_.wanted == Uplo::whole ? 1 : 0.5; }

    // Unless C stays, the workers multiply both of its triangles.
    double flops(Matrix stays) const {
        return as_real(longest_piece(stays)) * as_real(sizes_[across(stays)]) * (stays == matrix_c ? wanted() : 1) *
               term_;
    }

    // For any plan. To even out the flops, it would move about half of the largest matrix.
    double best_case(Matrix stays, Matrix largest) const {
        const int ranks = machine_.nodes().ranks();
        const double ideal = count_terms(sizes_) * wanted() / ranks * term_;
        const double moved = stays == largest ? count_words(sizes_, largest) / 2 / ranks : 0;
        const double unevenly = flops(stays) * (stays == matrix_c ? 1 : wanted());
        return std::min(unevenly, ideal + moved * product_.element.bytes * machine_.byte_relocated());
    }

    int count_readers(Matrix stays, Matrix guest) const { return parts_[stays][across(guest)]; }  // of each face

    bool is_remote(Matrix stays, Matrix guest) const {
        return !near_[common_dimension(stays, guest)] || count_readers(stays, guest) * parts_[guest][across(stays)] > 1;
    }

    // Of the busiest rank.
    Estimate estimate(Matrix stays) const {
        Estimate cost{flops(stays), 0};
        for (const Matrix y : guests_of(stays)) {
            if (!is_remote(stays, y)) continue;
            const Dimension d = common_dimension(stays, y);
            const int readers = count_readers(stays, y);
            const int owners = parts_[y][across(stays)] * (near_[d] ? 1 : parts_[y][d]);
            const double face = as_real(longest_face(stays, d));
            const double moved = near_[d] && owners >= readers ? face * (owners - 1) / owners : face;
            const double copies = y == matrix_c ? 1.5 : 1;  // a sum reads its target too
            cost.words += moved;
            cost.seconds +=
                std::max(owners, readers) * Machine::message_within_node(0) +
                product_.element.bytes * (face * copies * machine_.byte_copied() + moved * machine_.byte_within_node());
        }
        return cost;
    }

    // Every message has a place of its own. Returns whether all that fits.
    bool make_room(OneRound& plan, const Constraints& constraints) const {
        const Matrix stays = plan.stays;
        const Dimension third = across(stays);
        const auto bytes = [&](Index words, int messages) {
            return (words * product_.element.bytes + Buffers::alignment * messages - 1) & -Buffers::alignment;
        };
        Buffers& buffers = plan.buffers;
        const auto add_buffer = [&](Matrix x, Index words) {
            buffers.count[x] = 1;
            buffers.bytes[x] = bytes(words, 1);
        };
        const std::array row_major{product_.row_major(matrix_a), product_.row_major(matrix_b)};
        for (const Matrix x : input_matrices) {
            plan.panel_row_major[x] =
                product_.conjugated[x] || (row_major[x] && keeps_row_major(x, row_major, sizes_, machine_));
        }
        const auto can_address = [&](Matrix x) {
            if (x == matrix_c) return stays == matrix_c || product_.wanted == Uplo::whole;
            return plan.panel_row_major[x] == row_major[x];
        };

        if (!can_address(stays)) add_buffer(stays, longest_piece(stays));
        const bool in_order = !plan.leader || product_.axis(*plan.leader, third).consecutive();
        for (const Matrix y : guests_of(stays)) {
            const Dimension d = common_dimension(stays, y);
            plan.remote[y] = is_remote(stays, y);
            if (plan.remote[y] || !in_order || !can_address(y)) add_buffer(y, longest_face(stays, d));
            if (!plan.remote[y]) continue;
            const Index of_face = bytes(longest_face(stays, d), parts_[y][d] * parts_[y][third]);
            const Index of_piece = bytes(longest_piece(y), parts_[stays][d]);
            if (y == matrix_c) {
                buffers.outputs = {of_face, of_piece * count_readers(stays, y)};
            } else {
                buffers.inputs = {buffers.inputs.send_bytes + of_piece, buffers.inputs.receive_bytes + of_face};
            }
        }

        const Nodes& nodes = machine_.nodes();
        plan.memory_limit = constraints.limit_for(count_words(sizes_) * product_.element.bytes, nodes.ranks());
        buffers.chunk_bytes = chunk_bytes(plan.memory_limit);
        const Index most_sent = std::max(buffers.inputs.send_bytes, buffers.outputs.send_bytes);
        place_send_room(buffers, constraints, nodes, plan.memory_limit);
        return plan.memory_limit >= sufficient_memory && most_sent <= buffers.chunk_bytes &&
               buffers.total() <= usual_workspace(constraints, plan.memory_limit);
    }

    const Sketch& product_;
    const Machine& machine_;
    double term_ = machine_.term(product_.element);
    Sizes sizes_;
    std::array<Parts, 3> parts_;    // by matrix and dimension
    std::array<Sizes, 3> longest_;  // of those
    // Of the two matrices that have a dimension: are its parts the same in both, and along their first row or column of
    // pieces, on the same ranks?
    std::array<bool, 3> congruent_;
    std::array<bool, 3> near_;
};

}  // namespace

std::optional<OneRound> plan_one_round(const Sketch& product, const Constraints& constraints) {
    const auto is_simple = [](const Layout* layout) {
        return layout->has_a_piece_a_rank() && layout->origin().matrix < 0 &&
               Index{layout->rows().parts()} * layout->cols().parts() <= OneRound::most_pieces &&
               std::max(layout->rows().size(), layout->cols().size()) <= Kernel::longest_side;
    };
    std::optional<OneRound> plan;
    if (product.machine->nodes().count() == 1 && constraints.leave_all_choices() &&
        std::all_of(product.stored.begin(), product.stored.end(), is_simple) &&
        !Chooser(product).choose(plan.emplace(), constraints)) {
        plan.reset();
    }
    return plan;
}

}  // namespace cosma
