#pragma once

#include "layout/layout.hpp"

namespace cosma {

// Small tiles of one holder that share the columns of a message, and travel in it one below the other. All that is
// kept for each *member* is the number of the selection of its rows.
struct Bundle {
    const Layout* layout;
    Piece first;     // the corner of a transfer in the local array is that of this tile
    bool row_major;  // the message is, so the members lie in a row of tiles
    int first_member;
    int member_count;

    // Of a member in the local array, with rows and columns as the message has them.
    Extent corner(int part) const {
        if (!row_major) return layout->offset({part, first.col_part});
        const Extent offset = layout->offset({first.row_part, part});
        return {offset.cols, offset.rows};
    }
};

}  // namespace cosma
