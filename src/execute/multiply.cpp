// The paper's Algorithm 1, as one pipeline over all rounds: while a rank multiplies the panels of one round, those of
// the next are on their way, and the tile that it finished last is being reduced.
//
// Invariants:
// - A buffer is not written while a round still reads it, or a message still leaves from it.
// - BLAS is called with the same arguments however messages are timed, so results repeat bit for bit.
#include "execute/multiply.hpp"

#include "execute/panels.hpp"
#include "execute/stairs_product.hpp"
#include "plan/slicing.hpp"

namespace cosma {
namespace {

class Multiplication {
public:
    Multiplication(Program& program, const std::array<LocalMatrix, 3>& local, const Cargo& cargo, Workspace& workspace)
        : program_(program),
          plan_(program.plan()),
          cargo_(cargo),
          workspace_(workspace),
          exchange_(workspace.open(plan_.buffers, program.sharing(), cargo)),
          panels_(program, local, cargo, workspace, exchange_) {}

    void run() {
        for (Index round = 0; round < program_.statistics().rounds; ++round) {
            const InputRound& inputs = panels_.await(round);
            const bool closes_tile = inputs.step.closes_tile;
            if (!inputs.step.block(matrix_c).empty()) {
                if (inputs.step.opens_tile) open_tile(inputs);
                multiply_panels(inputs);
            }
            if (closes_tile) reduce_tiles();
        }
        panels_.give_up();
        exchange_.wait_until([&] { return exchange_.idle(); });
    }

private:
    void open_tile(const InputRound& inputs) {
        tile_in_place_ = inputs.in_place[matrix_c].has_value();
        if (const std::optional<Extent>& corner = inputs.in_place[matrix_c]) {
            tile_ = panels_.caller_views()[caller_c].from(*corner, plan_.problem.element.bytes);
            return;
        }
        tile_buffer_ = (tile_buffer_ + 1) % plan_.buffers.count[matrix_c];
        exchange_.wait_until([&] { return exchange_.outputs.finished(last_reduction_from_[tile_buffer_]); });
        tile_ = {workspace_.buffer(matrix_c, tile_buffer_), 1, inputs.step.ranges[dim_m].size()};
        // Strips also carry some elements from beyond the diagonal, which must be numbers to be summed.
        for_each_edge(inputs.step, [&](View edge, Extent size) { scale(cargo_.type, 0, edge, size); });
    }

    template <class Visit>
    void for_each_edge(const Step& step, const Visit& visit) const {
        if (!step.diagonal) return;
        const Strips strips = Strips::first_sent(plan_, program_.domain(), step);
        for (Index which = 0; which < strips.count(); ++which) {
            const Strip strip = strips[which];
            const Extent corner{strip.rows.edge.begin - step.ranges[dim_m].begin,
                                strip.cols.begin - step.ranges[dim_n].begin};
            visit(tile_.from(corner, plan_.problem.element.bytes), Extent{strip.rows.edge.size(), strip.cols.size()});
        }
    }

    // C(rows, cols) += A(rows, depth) B(depth, cols). A tile in the workspace meets alpha and beta when it is
    // delivered.
    void multiply_panels(const InputRound& inputs) {
        const Step& step = inputs.step;
        const Scalar first_beta = tile_in_place_ ? cargo_.beta : 0;
        const Product product{cargo_.type,
                              {step.ranges[dim_m].size(), step.ranges[dim_n].size(), step.ranges[dim_k].size()},
                              tile_in_place_ ? cargo_.alpha : 1,
                              panels_.factor(matrix_a),
                              panels_.factor(matrix_b),
                              step.opens_tile ? first_beta : 1,
                              tile_};
        const Slicing slicing = slice_step(plan_, step, inputs.round);
        for (Index which = 0; which < slicing.count; ++which) {
            if (which > 0) panels_.progress();
            Sizes corner{step.ranges[dim_m].begin, step.ranges[dim_n].begin, step.ranges[dim_k].begin};
            corner[slicing.dimension] += slicing[which].begin;
            multiply_structured(plan_.problem.machine->kernel(), product.slice(slicing.dimension, slicing[which]),
                                structure_at(step, corner));
        }
        if (step.closes_tile && !tile_in_place_) close_tile(step);
    }

    void close_tile(const Step& step) {
        last_reduction_from_[tile_buffer_] = exchange_.outputs.posted();
        if (!mirrors_edges(plan_, step)) return;
        for_each_edge(step, [&](View edge, Extent size) {
            const Axis side = Axis::cyclic(size.rows, 1, 1, 0, 1);
            copy_rectangle(cargo_.type, size, edge.transposed(), edge, {1, 0, plan_.problem.hermitian()},
                           {transposed(plan_.problem.wanted), true, {&side}, {&side}});
        });
    }

    // The corner is in positions.
    LocalStructure structure_at(const Step& step, const Sizes& corner) const {
        const Problem& problem = plan_.problem;
        const Matrix x = problem.triangular_input().value_or(matrix_c);
        const Extent within{corner[row_dimension(x)], corner[col_dimension(x)]};
        if (x != matrix_c) return {x, plan_.stairs(program_.domain(), x).from(within), problem.structures[x].diagonal};
        return {x, plan_.stairs(program_.domain(), step).from(within), Diagonal::stored, step.one_panel,
                problem.hermitian()};
    }

    // Every rank takes part, since the tiles of others may be its to own.
    void reduce_tiles() {
        Stream& outputs = exchange_.outputs;
        exchange_.wait_until([&] { return outputs.finished(outputs.posted() - Program::kept_rounds); });
        Views views = panels_.caller_views();
        views[tile_c] = tile_;
        views[tile_c_transposed] = tile_.transposed();
        outputs.post(program_.outputs(outputs.posted()), views);
    }

    Program& program_;
    const Plan& plan_;
    const Cargo& cargo_;
    Workspace& workspace_;
    Exchange& exchange_;
    Panels panels_;
    View tile_;
    bool tile_in_place_ = false;
    int tile_buffer_ = 0;
    std::array<Stream::Ticket, 2> last_reduction_from_{-1, -1};
};

}  // namespace

void multiply(Program& program, const std::array<LocalMatrix, 3>& local, const Cargo& cargo, Workspace& workspace) {
    Multiplication(program, local, cargo, workspace).run();
}

}  // namespace cosma
