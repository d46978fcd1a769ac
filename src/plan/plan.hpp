#pragma once

#include "plan/domains.hpp"

namespace cosma {

// How the panels of A, or of B, travel.
struct Broadcast {
    bool tree = false;  // along binomial trees, not from the owner to each
    bool tree_in_node = false;
    bool by_column = false;  // each column is a message of its own
    int crew_size = 1;       // about so many ranks of a node need the same panel, and fetch a share of it each

    // Into how many shares an owner's fragment of a panel is cut on its way to other nodes. Each goes to another rank
    // of a crew, and down another tree. A message much under 64 KiB would spend longer on its handshake than on the
    // wire.
    int count_shares(Index fragment_bytes, int crews) const {
        constexpr Index least_bytes = 64 << 10;
        const int wanted = std::max(crew_size, tree ? 2 * ceil_log2(crews) : 1);
        return static_cast<int>(std::clamp<Index>(fragment_bytes / least_bytes, 1, wanted));
    }
};

// How partial tiles reach the owners of C: summed within each node, and then among the nodes.
struct Summation {
    Reduction in_node = Reduction::direct;  // if direct, the next stage is among the ranks
    Reduction among = Reduction::direct;
    int crew_size = 1;

    bool direct() const { return in_node == Reduction::direct && among == Reduction::direct; }
};

// How every rank walks through its domain: tile after tile of the C face, and within a tile, panel after panel of K.
struct Schedule {
    std::array<Index, 3> pieces{1, 1, 1};  // tiles along m, tiles along n, panels along k
    bool overlap = true;
    bool spare_tile = false;  // one tile of C is multiplied while the one before is summed
    bool staggered = false;   // nodes start at different panels; on a single node, ranks do
    bool shared = false;      // panels lie in the node's shared memory, if it can be had
    std::array<Broadcast, 2> inputs;
    Summation output;
};

// Room for messages that cannot leave from, or land in, their place in a matrix.
struct Staging {
    Index send_bytes = 0;
    Index receive_bytes = 0;
};

// Where the staging room for sends lies: the one-sided transport needs a window, and the ranks of a node can read each
// other's in its shared memory, if that can be had.
enum class SendRoom { heap, window, node };

// The workspace. Every rank has the same. Ranks that share a panel use only the first one's buffer, but the others
// keep their claim: so the plan, and the result, stay the same where shared memory is refused.
struct Buffers {
    static constexpr Index alignment = 64;

    std::array<int, 3> count{};    // of panels of A, panels of B and tiles of C
    std::array<Index, 3> bytes{};  // of each
    std::array<bool, 3> shared{};
    Staging inputs;
    Staging outputs;
    Index chunk_bytes = 0;  // no message is larger
    SendRoom send_room = SendRoom::heap;

    Index send_bytes_in(SendRoom room) const { return room == send_room ? inputs.send_bytes + outputs.send_bytes : 0; }
    Index window_bytes() const { return send_bytes_in(SendRoom::window); }
    Index shared_panel_bytes() const;
    // A tile that stays in cache lies beside the room for sends, so that the node can read its columns where they are.
    // A larger one is better off on the heap, which has huge pages.
    Index exposed_tile_bytes() const;
    Index exposed_bytes() const { return send_bytes_in(SendRoom::node) + exposed_tile_bytes(); }
    Index shared_bytes() const { return shared_panel_bytes() + exposed_bytes(); }
    Index total() const;  // with room to align the first buffer
};

// By the cost model.
struct Cost {
    double seconds = 0;  // on the busiest rank
    double busy = 0;     // of those, the ones in which it does not wait for the network
    double words = 0;    // that it receives
    double network = 0;  // the words that a node receives from others: halfway between the mean and the busiest's
    double toll = 0;     // what those pay: see Machine
    double excess = 0;   // bytes of workspace beyond the usual share of the limit

    double score() const { return seconds + toll; }
};

// What one rank multiplies in one round: C(rows, cols) += A(rows, depth) B(depth, cols), all ranges of positions.
// The flags depend on the round alone.
struct Step {
    std::array<Range, 3> ranges{};
    std::array<bool, 2> fetches{};  // false if the step has no use for that panel, or keeps the one before
    bool opens_tile = false;
    bool closes_tile = false;
    bool diagonal = false;   // the diagonal of C may cross the tile, and only one side of it is wanted
    bool one_panel = false;  // the panel of B is that of A, transposed

    Block block(Matrix x) const { return {ranges[row_dimension(x)], ranges[col_dimension(x)]}; }
};

// Everything about a multiply but its data. A rank derives its transfers from this by arithmetic.
struct Plan {
    Problem problem;
    Domains domains;
    Schedule schedule;
    Buffers buffers;
    std::array<bool, 3> remote{};  // may any of this matrix cross between ranks?
    Cost cost;
    Index memory_limit = 0;

    // The parts into which the caller's m, n and k are cut.
    GridShape reported_grid() const;

    Index rounds() const;
    Index rounds_per_tile() const { return schedule.pieces[dim_k]; }
    Step step(int domain, Index round) const;  // with empty ranges if idle

    // What is wanted of a step's tile, with rows and columns counted by position.
    Stairs stairs(int domain, const Step& step) const;
    Stairs stairs(int domain, Matrix triangular_input) const;  // and what is stored of that

    // May BLAS use this matrix where the caller keeps it, in steps whose block lies in one rectangle there?
    bool allows_in_place(Matrix x) const;
};

// These hold before there is a Plan, while the planner compares schedules.
Index count_tiles(const Problem& problem, const Schedule& schedule);
bool diagonal_needs_one_panel(const Problem& problem, const GridShape& grid);
bool blas_can_address(const Problem& problem, Matrix x);

// How often a rank fetches each word of its face of A or B, on average.
double count_passes(const Problem& problem, const GridShape& grid, const Schedule& schedule, Matrix x);

inline std::array<double, 2> fewest_passes(const Problem& problem, const GridShape& grid) {
    return {count_passes(problem, grid, {}, matrix_a), count_passes(problem, grid, {}, matrix_b)};
}

}  // namespace cosma
