#include "plan/strips.hpp"

namespace cosma {

Strips Strips::bands(const Plan& plan, int domain, const Step& step) {
    const Summation& summation = plan.schedule.output;
    Strips bands(summation, plan.stairs(domain, step), step.block(matrix_c));
    if (summation.in_node == Reduction::scatter) bands.share_among(summation.crew_size, step.diagonal);
    return bands;
}

Strips Strips::first_sent(const Plan& plan, int domain, const Step& step) {
    const Strips all = bands(plan, domain, step);
    return plan.schedule.output.in_node == Reduction::direct ? all.within(0, plan.domains.grid[dim_k]) : all;
}

Strips Strips::within(Index band, int crews) const {
    Strips strips(summation_, stairs_, (*this)[band].block());
    const bool hugs = stairs_.uplo != Uplo::whole && count_ == 1;
    strips.share_among(summation_.among == Reduction::scatter ? crews : 1, hugs);
    // Where there are fewer strips than crews, each band goes on where the last one ended.
    strips.first_summer_ = band * strips.count_;
    strips.modulus_ = crews;
    return strips;
}

void Strips::share_among(int summers, bool hugs) {
    // Narrow strips hug the diagonal: so many send about 1/16 more than the triangle. A long and a short one for each
    // summer balance the sums.
    constexpr Index plenty = 16;
    constexpr Index narrowest = 16;
    const Index width = block_.cols.size();
    const Index wanted = hugs ? round_up(std::min(plenty, ceil_div(width, narrowest)), 2 * Index{summers}) : summers;
    count_ = std::min(wanted, width);
    summers_ = modulus_ = summers;
}

Strip Strips::operator[](Index which) const {
    const Range cols = block_.cols.piece(which, count_);
    const Index turn = modulo(which, 2 * Index{summers_});
    const Index there_and_back = turn < summers_ ? turn : 2 * summers_ - 1 - turn;
    return {cols, stairs_.split(block_.rows, cols), static_cast<int>(modulo(first_summer_ + there_and_back, modulus_))};
}

}  // namespace cosma
