// Algorithm 1 with one tile and one panel. Each matrix is seen in two ways, which cut it into the same *fragments*:
//
//     A and B:   a holder's piece --> the faces of the workers
//     C:         a worker's face  --> the pieces of the holders
#include "execute/multiply_once.hpp"

#include "execute/stairs_product.hpp"

namespace cosma {
namespace {

static_assert(Burst::capacity >= 2 * OneRound::most_pieces);

// For both axes of the two guests, in the face and in the piece, and for those of the matrix that stays.
constexpr int reserved_runs = 10 * OneRound::most_runs;

class SingleRound {
public:
    SingleRound(const Sketch& product, const OneRound& plan, int rank, const std::array<LocalMatrix, 3>& local,
                const Cargo& cargo, Workspace& workspace, Selector& selector)
        : product_(product),
          plan_(plan),
          rank_(rank),
          local_(local),
          cargo_(cargo),
          workspace_(workspace),
          selector_(selector),
          bursts_(workspace.open_bursts(plan.buffers)),
          third_(across(plan.stays)),
          orderings_{ordering(dim_m), ordering(dim_n), ordering(dim_k)},
          pieces_{product.piece_of(matrix_a, rank), product.piece_of(matrix_b, rank), product.piece_of(matrix_c, rank)},
          domain_(pieces_[plan.stays]) {
        for (const Dimension d : dimensions) {
            if (domain_) ranges_[d] = range(d, (*domain_)[d]);
        }
    }

    Statistics run() {
        auto& [inputs, outputs] = bursts_;
        for (const Matrix x : input_matrices) serve(x);
        const std::array factors{fetch(matrix_a), fetch(matrix_b)};
        inputs.finish_receives();
        // Most MPIs move a long send only while they are called.
        inputs.finish_sends_that_need_us();
        if (domain_) multiply(factors);
        collect();
        outputs.finish_receives();
        for (Burst& burst : bursts_) burst.finish_sends();
        return statistics();
    }

private:
    struct Fragment {
        Selection rows;
        Selection cols;
    };

    Ordering ordering(Dimension d) const {
        if (d != third_) return Ordering(product_.axis(plan_.stays, d));
        if (plan_.leader) return Ordering(product_.axis(*plan_.leader, d));
        const Index size = product_.sizes()[d];
        return Ordering(Axis::cyclic(size, size, size, 0, 1));
    }

    Range range(Dimension d, int part) const {
        return d == third_ ? Range{0, orderings_[d].size()} : orderings_[d].positions(part);
    }

    Selector::Found select(Matrix x, Dimension d, Range positions, int only_part) {
        const Selector::Found found = selector_.select(orderings_[d], positions, product_.axis(x, d), only_part);
        // Receives point to their runs, which must therefore not have moved.
        if (selector_.count_runs() > reserved_runs) throw Error(Fault::internal, "internal error: too many runs");
        return found;
    }

    View own_piece(Matrix x) const {
        return View::stored(local_[x].data, local_[x].ld, product_.row_major(x))
            .from(product_.offset(x, *pieces_[x]), product_.element.bytes);
    }

    View buffer(Matrix x) const {
        const bool row_major = x != matrix_c && plan_.panel_row_major[x];
        return View::stored(workspace_.buffer(x, 0), ranges_[row_major ? col_dimension(x) : row_dimension(x)].size(),
                            row_major);
    }

    // A message runs as its matrix does.
    Copy describe(Matrix x, const Fragment& fragment, CopyEnd from, CopyEnd to) const {
        const bool turned = product_.row_major(x);
        const Selection& rows = turned ? fragment.cols : fragment.rows;
        const Selection& cols = turned ? fragment.rows : fragment.cols;
        if (turned) from.view = from.view.transposed(), to.view = to.view.transposed();
        return {cargo_.type, {selector_.runs(rows), rows}, {selector_.runs(cols), cols}, {0, cols.size}, from, to, {}};
    }

    // Calls visit(fragment, its holder) for the others' fragments of this worker's face, and returns its own.
    template <class Visit>
    std::optional<Fragment> for_each_in_face(Matrix x, const Visit& visit) {
        const Dimension down = row_dimension(x);
        const Dimension along = col_dimension(x);
        const Selector::Found rows = select(x, down, ranges_[down], Selector::every_part);
        const Selector::Found cols = select(x, along, ranges_[along], Selector::every_part);
        std::optional<Fragment> own;
        for (int col = cols.first; col < cols.last; ++col) {
            for (int row = rows.first; row < rows.last; ++row) {
                const Fragment fragment{selector_[row], selector_[col]};
                Parts at{};
                at[down] = fragment.rows.part;
                at[along] = fragment.cols.part;
                const int holder = product_.holder(x, at);
                holder == rank_ ? void(own = fragment) : visit(fragment, holder);
            }
        }
        return own;
    }

    // Calls visit(fragment, the other workers that have it in their face, whether this rank has) for this rank's piece.
    template <class Visit>
    void for_each_in_piece(Matrix x, const Visit& visit) {
        if (!plan_.remote[x] || !pieces_[x]) return;
        const Parts& piece = *pieces_[x];
        const Dimension line = across(x);
        const auto common = static_cast<Dimension>(3 - line - third_);
        const bool alike = orderings_[common].axis().congruent(product_.axis(x, common));
        const Range parts = alike ? Range{piece[common], piece[common] + 1} : Range{0, orderings_[common].parts()};
        std::optional<Selection> all;
        Parts at{};
        for (at[common] = static_cast<int>(parts.begin); at[common] < parts.end; ++at[common]) {
            std::array<int, OneRound::most_pieces> workers;
            int others = 0;
            for (at[line] = 0; at[line] < orderings_[line].parts(); ++at[line]) {
                if (const int worker = product_.holder(plan_.stays, at); worker != rank_) workers[others++] = worker;
            }
            if (others == 0) continue;
            const Selector::Found met = select(x, common, range(common, at[common]), piece[common]);
            if (met.first == met.last) continue;
            if (!all) all = selector_[select(x, third_, range(third_, 0), piece[third_]).first];
            const Selection some = selector_[met.first];
            visit(common == row_dimension(x) ? Fragment{some, *all} : Fragment{*all, some},
                  Ranks{workers.data(), others}, others < orderings_[line].parts());
        }
    }

    // Where BLAS finds a face that this fragment covers, if it lies there as it would in the buffer.
    std::optional<View> in_place(Matrix x, const std::optional<Fragment>& own) const {
        if (!own || !own->rows.dense[local_side] || !own->cols.dense[local_side] ||
            own->rows.size != ranges_[row_dimension(x)].size() || own->cols.size != ranges_[col_dimension(x)].size() ||
            (x == matrix_c ? product_.wanted != Uplo::whole : plan_.panel_row_major[x] != product_.row_major(x))) {
            return std::nullopt;
        }
        const Extent corner{selector_.runs(own->rows)->start[local_side], selector_.runs(own->cols)->start[local_side]};
        return own_piece(x).from(corner, product_.element.bytes);
    }

    void send(Burst& burst, const Copy& copy, Ranks peers) {
        burst.send(copy, peers);
        tally_.sent += copy.rows.selection.size * copy.cols.selection.size * peers.count;
    }

    void receive(Burst& burst, const Copy& copy, int peer) {
        burst.receive(copy, peer);
        tally_.received += copy.rows.selection.size * copy.cols.selection.size;
    }

    void serve(Matrix x) {
        for_each_in_piece(x, [&](const Fragment& fragment, Ranks readers, bool /*read_here*/) {
            send(bursts_[0], describe(x, fragment, {own_piece(x), local_side}, {}), readers);
        });
    }

    Factor fetch(Matrix x) {
        if (!domain_) return {};
        const bool row_major = plan_.panel_row_major[x];
        const char op = row_major ? (product_.conjugated[x] ? 'C' : 'T') : 'N';
        if (plan_.buffers.count[x] == 0) return {own_piece(x).data, local_[x].ld, op};

        const View panel = buffer(x);
        const std::optional<Fragment> own = for_each_in_face(x, [&](const Fragment& fragment, int holder) {
            receive(bursts_[0], describe(x, fragment, {}, {panel, panel_side}), holder);
        });
        if (const std::optional<View> place = in_place(x, own)) return {place->data, local_[x].ld, op};
        if (own) perform(describe(x, *own, {own_piece(x), local_side}, {panel, panel_side}));
        return {panel.data, row_major ? panel.row_stride : panel.col_stride, op};
    }

    LocalStructure structure() const {
        const Matrix x = plan_.stays;
        const auto ascent = [&](Dimension d) { return Ascent{&product_.axis(x, d), (*domain_)[d]}; };
        const Structure structure = x == matrix_c ? Structure{product_.wanted} : product_.structures[x];
        return {x, {structure.uplo, false, ascent(row_dimension(x)), ascent(col_dimension(x))}, structure.diagonal};
    }

    // A tile in the workspace meets alpha and beta when it is delivered.
    void multiply(const std::array<Factor, 2>& factors) {
        const auto into = [&](View tile, Scalar alpha, Scalar beta) {
            const Sizes sizes{ranges_[dim_m].size(), ranges_[dim_n].size(), ranges_[dim_k].size()};
            multiply_structured(product_.machine->kernel(),
                                {cargo_.type, sizes, alpha, factors[matrix_a], factors[matrix_b], beta, tile},
                                structure());
        };
        if (plan_.buffers.count[matrix_c] == 0) return into(own_piece(matrix_c), cargo_.alpha, cargo_.beta);

        const View tile = buffer(matrix_c);
        bool multiplied = false;
        const std::optional<Fragment> own = for_each_in_face(matrix_c, [&](const Fragment& fragment, int holder) {
            if (!std::exchange(multiplied, true)) into(tile, 1, 0);
            send(bursts_[1], describe(matrix_c, fragment, {tile, panel_side}, {}), {&holder, 1});
        });
        if (const std::optional<View> place = in_place(matrix_c, own)) return into(*place, cargo_.alpha, cargo_.beta);
        if (!multiplied) into(tile, 1, 0);
        if (own) perform(delivery(*own, {tile, panel_side}, true));
    }

    Copy delivery(const Fragment& fragment, const CopyEnd& from, bool first) const {
        Copy copy = describe(matrix_c, fragment, from, {own_piece(matrix_c), local_side});
        copy.blend = {cargo_.alpha, first ? cargo_.beta : 1};
        const auto ascent = [&](Dimension d) { return Ascent{&product_.axis(matrix_c, d), (*pieces_[matrix_c])[d]}; };
        copy.mask = {product_.wanted, false, ascent(dim_m), ascent(dim_n)};
        return copy;
    }

    // This rank's own term has come first. The others follow in the order of their parts of k.
    void collect() {
        for_each_in_piece(matrix_c, [&](const Fragment& fragment, Ranks workers, bool has_own_term) {
            for (int i = 0; i < workers.count; ++i)
                receive(bursts_[1], delivery(fragment, {}, i == 0 && !has_own_term), workers[i]);
        });
    }

    Statistics statistics() const {
        Statistics figures;
        for (const Dimension d : dimensions) figures.grid[d] = d == third_ ? 1 : orderings_[d].parts();
        if (product_.flipped) std::swap(figures.grid[dim_m], figures.grid[dim_n]);
        figures.ranks_used = count_domains(figures.grid);
        figures.rounds = 1;
        figures.workspace_bytes = plan_.buffers.total();
        figures.add(tally_, product_.element);
        if (!domain_) return figures;
        const Block face{{0, ranges_[row_dimension(plan_.stays)].size()},
                         {0, ranges_[col_dimension(plan_.stays)].size()}};
        figures.flops = flops_per_term(product_.element) * as_real(structure().stairs.count(face)) *
                        as_real(ranges_[third_].size());
        return figures;
    }

    const Sketch& product_;
    const OneRound& plan_;
    int rank_;
    const std::array<LocalMatrix, 3>& local_;
    const Cargo& cargo_;
    Workspace& workspace_;
    Selector& selector_;
    std::array<Burst, 2>& bursts_;
    Dimension third_;
    std::array<Ordering, 3> orderings_;
    std::array<std::optional<Parts>, 3> pieces_;  // that this rank holds
    std::optional<Parts> domain_;
    std::array<Range, 3> ranges_{};
    Tally tally_;
};

}  // namespace

void OneRoundRunner::reserve() { selector_.reserve(reserved_runs); }

Statistics OneRoundRunner::run(const Sketch& product, const OneRound& plan, int rank,
                               const std::array<LocalMatrix, 3>& local, const Cargo& cargo, Workspace& workspace) {
    selector_.clear();
    return SingleRound(product, plan, rank, local, cargo, workspace, selector_).run();
}

}  // namespace cosma
