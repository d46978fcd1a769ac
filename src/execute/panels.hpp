#pragma once

#include "execute/blas.hpp"
#include "execute/multiply.hpp"

namespace cosma {

// Supplies the panels of A and B round by round, and fetches those of later rounds as soon as there is room for them.
//
// A buffer is filled in the round that fetches its panel, and is free once all its readers are past the last round that
// uses that. Where panels are shared, a rank learns both from a meeting of its node:
//
//     write own words of round r   meet   post round r + 1   multiply r   write own words of r + 1   meet
//                                  ^ the panels of r are whole, and those of r - 1 free
class Panels {
public:
    Panels(Program& program, const std::array<LocalMatrix, 3>& local, const Cargo& cargo, const Workspace& workspace,
           Exchange& exchange);

    // Gives up the panels of the round before, and returns once those of this round are whole.
    const InputRound& await(Index round);
    void give_up();  // those of the last round

    Factor factor(Matrix x) const { return fetches_[current_ % Program::kept_rounds].factors[x]; }
    const Views& caller_views() const { return caller_views_; }

    // Keeps messages moving during a multiply.
    void progress();

private:
    struct Fetch {
        std::array<Factor, 2> factors;
        std::array<int, 2> buffers;
        Views views;
    };

    bool is_shared(Matrix x) const { return program_.sharing() && plan_.buffers.shared[x]; }
    bool overwrites_shared_panel(Index round) const;
    void meet();
    void write_held_words(const InputRound& inputs) const;  // into own panels, and into shared ones of the node

    bool start_next();
    void fetch_ahead();
    int next_buffer(Matrix x) const { return (newest_[x] + 1) % plan_.buffers.count[x]; }
    bool takes_buffer(Matrix x, const InputRound& inputs) const;
    bool has_room(Matrix x, const InputRound& inputs) const;
    void assign(Matrix x, const InputRound& inputs, Fetch& fetch);
    Factor panel(Matrix x, int buffer, int seat, Extent size) const;

    Program& program_;
    const Plan& plan_;
    const std::array<LocalMatrix, 3>& local_;
    const Cargo& cargo_;
    const Workspace& workspace_;
    Exchange& exchange_;
    Views caller_views_;
    std::array<char, 2> ops_{};
    Index current_ = 0;
    Index met_in_ = -1;  // the round of the node's last meeting
    std::array<Fetch, Program::kept_rounds> fetches_;
    std::array<std::array<Index, 2>, 2> read_until_{{{-1, -1}, {-1, -1}}};  // the last round, by matrix and buffer
    std::array<int, 2> newest_{};                                           // the buffer that was filled last
};

}  // namespace cosma
