// PBLAS forbids an output that overlaps an input. But ScaLAPACK often gets such a call right, and programs rely on it.
#pragma once

#include "execute/call.hpp"

namespace cosma::scalapack {

// An operand, and the rectangle of its local array that this rank holds of it.
struct Share {
    Operand operand;
    Block local;
};

// Throws if it has no array, though it is not empty.
void require_data(const Share& share, char name);

// Do they have a byte in common? Exact for equal leading dimensions; otherwise it may say yes where columns interleave.
bool overlap(Datatype type, const Share& x, const Share& y);

// Stands in for this rank's share of an output during a call. Other ranks need not know.
class OutputCopy {
public:
    // Throws if memory is short. The old values are copied only if the call reads them.
    OutputCopy(Datatype type, const Share& output, bool is_read);

    Operand operand() const;
    void write_back() const;

private:
    Extent size() const { return {output_.local.rows.size(), output_.local.cols.size()}; }
    View original() const;
    View copy() const { return View::stored(memory_.get(), size().rows, false); }

    struct Free {
        void operator()(std::byte* memory) const { ::operator delete(memory); }
    };

    Datatype type_;
    Share output_;
    std::unique_ptr<std::byte, Free> memory_;
};

// Where a call writes its output: in a copy if that overlaps an input, so that the result comes from the inputs as they
// were. Without memory for one, it warns and goes on as ScaLAPACK would.
class SafeOutput {
public:
    SafeOutput(const char* routine, Datatype type, const Share& output, bool overlaps, bool is_read);

    Operand operand() const { return copy_ ? copy_->operand() : original_; }
    void write_back() const {
        if (copy_) copy_->write_back();
    }

private:
    Operand original_;
    std::optional<OutputCopy> copy_;
};

}  // namespace cosma::scalapack
