// Lines on stderr that survive the launcher, which merges those of all ranks.
#pragma once

#include <string_view>

namespace cosma {

// Adds the newline, and writes the line in one piece. What goes beyond a thousand characters is cut off.
void write_line(std::string_view line) noexcept;

// For the last words of a rank: on MPI_Abort, MPICH's launcher drops the output that it has not read yet.
void wait_for_lines_to_be_read() noexcept;

}  // namespace cosma
