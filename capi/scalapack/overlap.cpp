#include "overlap.hpp"

#include <atomic>

#include "transport/copy.hpp"
#include "transport/standard_error.hpp"

namespace cosma::scalapack {
namespace {

using Bytes = std::uintptr_t;

// The memory of a share: `columns` stretches of `height` bytes, `stride` apart.
struct Footprint {
    Bytes start;
    Bytes height;
    Bytes stride;
    Bytes columns;

    Bytes end() const { return start + (columns - 1) * stride + height; }
};

Footprint footprint(Datatype type, const Share& share) {
    const Bytes element = element_of(type).bytes;
    const Bytes stride = share.operand.ld * element;
    const auto& [rows, cols] = share.local;
    return {reinterpret_cast<Bytes>(share.operand.data) + rows.begin * element + cols.begin * stride,
            rows.size() * element, stride, static_cast<Bytes>(cols.size())};
}

}  // namespace

void require_data(const Share& share, char name) {
    if (share.operand.data != nullptr || share.local.empty()) return;
    throw Error(Fault::argument, "%c is a null pointer, but this process holds part of the submatrix", name);
}

bool overlap(Datatype type, const Share& x, const Share& y) {
    if (x.local.empty() || y.local.empty()) return false;
    Footprint first = footprint(type, x);
    Footprint second = footprint(type, y);
    if (second.start < first.start) std::swap(first, second);
    if (second.start >= first.end()) return false;
    if (first.stride != second.stride) return true;
    // The second starts in one of the first's columns, or in the gap below it, from where it may reach the next.
    const Bytes row = (second.start - first.start) % first.stride;
    return row < first.height || row + second.height > first.stride;
}

OutputCopy::OutputCopy(Datatype type, const Share& output, bool is_read)
    : type_(type),
      output_(output),
      memory_(static_cast<std::byte*>(allocate_bytes(output.local.size() * element_of(type).bytes))) {
    if (is_read) copy_rectangle(type_, size(), original(), copy(), {});
}

View OutputCopy::original() const {
    return output_.operand.view().from({output_.local.rows.begin, output_.local.cols.begin}, element_of(type_).bytes);
}

// The layout counts from the corner of the whole local array, of which only the share is there.
Operand OutputCopy::operand() const {
    const Bytes skipped = (output_.local.rows.begin + output_.local.cols.begin * size().rows) * element_of(type_).bytes;
    const auto* corner = reinterpret_cast<const void*>(reinterpret_cast<Bytes>(memory_.get()) - skipped);
    return {output_.operand.layout, corner, size().rows, output_.operand.op};
}

void OutputCopy::write_back() const { copy_rectangle(type_, size(), copy(), original(), {}); }

SafeOutput::SafeOutput(const char* routine, Datatype type, const Share& output, bool overlaps, bool is_read)
    : original_(output.operand) {
    try {
        if (overlaps) copy_.emplace(type, output, is_read);
    } catch (const Error&) {
        static std::atomic<bool> warned{false};
        if (warned.exchange(true)) return;
        write_line(
            Label("cosma: warning in %s: the output overlaps an input, which PBLAS forbids, and there is no memory for "
                  "a copy of it. The result may be wrong",
                  routine)
                .text());
    }
}

}  // namespace cosma::scalapack
