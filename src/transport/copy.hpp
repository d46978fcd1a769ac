// Packing, unpacking and summing: one kernel for every move of elements that BLAS does not make.
#pragma once

#include "layout/selection.hpp"
#include "layout/structure.hpp"
#include "transport/bundle.hpp"
#include "transport/datatype.hpp"

namespace cosma {

// to = alpha from + beta to. With beta = 0, `to` is not read.
struct Blend {
    Scalar alpha = 1;
    Scalar beta = 0;
    bool conjugate = false;  // `from`

    bool plain() const { return alpha == 1.0 && beta == 0.0 && !conjugate; }
};

struct Indices {
    const Run* runs;
    Selection selection;

    Index at(Index packed, Side side) const;  // the number on one side of the index that is packed there
};

struct CopyEnd {
    View view;
    Side side;
};

// Where the runs of a bundle's rows are found.
struct BundledRows {
    const Bundle* bundle = nullptr;
    const int* members = nullptr;  // of all the route's bundles
    const Selector* selector = nullptr;
};

// Moves rows x cols, fastest when both ends are column-major.
struct Copy {
    Datatype type;
    Indices rows;
    Indices cols;
    Range chunk;  // which of the columns; a packed end holds only these
    CopyEnd from;
    CopyEnd to;
    Blend blend;
    Stairs mask{};  // what is written, counted on the side of `to`
    BundledRows bundled{};
    bool past_cache = false;  // a wish, which is granted if it only assigns, from columns to columns

    Index chunk_bytes() const { return rows.selection.size * chunk.size() * element_of(type).bytes; }
    CopyEnd packed(std::byte* message) const { return {{message, 1, rows.selection.size}, packed_side}; }
    // Where the chunk lies at this end, if it lies there exactly as in a message.
    std::byte* as_message(const CopyEnd& end) const;
};

void perform(const Copy& copy);
void pack(Copy copy, std::byte* message);  // as it is: the receiver blends and masks
void copy_rectangle(Datatype type, Extent size, View from, View to, const Blend& blend, const Stairs& mask = {});

// matrix = beta matrix, without reading it if beta = 0.
void scale(Datatype type, Scalar beta, View matrix, Extent size, const Stairs& mask = {});

}  // namespace cosma
