// Memory for data that nobody reads. SMPI maps all of it onto the same few pages, and copies no message from or to it.
#pragma once

#include <cstddef>

namespace simulation {

// Overlaps all other folded memory, of every rank, and is never freed.
void* folded_memory(std::size_t bytes);

// From now on, the engine's workspace and shared panels are folded. Its plans and routes are not.
void fold_workspaces();

}  // namespace simulation
