// Where a routine's time goes. All ranks pass through the same stages, and each stage is charged with how much later
// the last rank leaves it than the one before. So the stages' times add up to the whole.
#pragma once

namespace simulation {

enum class Stage {
    product,    // with the messages that bring its factors
    copy,       // between ranks
    local,      // trsm and trmm, mostly
    leaf,       // local work in which some rank calls LAPACK
    agreement,  // a reduction over all ranks
};

// For this rank. Stages that end before it begins, or after it ends, are ignored.
void begin_timeline();
void end_timeline();

void end_stage(Stage stage);
void note_leaf();  // in the stage that this rank is in

// The kind and the seconds of each stage in turn, as JSON.
void print_timeline();

}  // namespace simulation
