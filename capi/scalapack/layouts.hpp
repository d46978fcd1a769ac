#pragma once

#include "arguments.hpp"
#include "overlap.hpp"

namespace cosma::scalapack {

// Where a rank's one piece of a block-cyclic matrix lies in its array.
Block local_block(const Layout& layout, int rank);

// The layouts of the latest call on a grid. Making them again would be much of a tiny call.
class Layouts {
public:
    // Grids of one shape share them, unless threads may use those at once.
    static std::shared_ptr<Layouts> of(const Place& place);
    static void forget_all();

    Layouts(const Place& place, std::shared_ptr<const Grid> grid) : place_(place), grid_(std::move(grid)) {}

    // Of a checked argument. Valid until the next one for the same matrix.
    Share share(Matrix x, const Submatrix& matrix, char op);

private:
    struct Recent {
        Span rows{};  // starting at 0, as no checked one does
        Span cols{};
        Layout layout;
        Block local;
    };

    Place place_;
    std::shared_ptr<const Grid> grid_;  // its ranks count along the rows
    std::array<Recent, 3> recent_;
};

}  // namespace cosma::scalapack
