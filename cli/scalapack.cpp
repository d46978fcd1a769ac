#include "cli/scalapack.hpp"

#include <dlfcn.h>

#include <climits>

#include "cli/failure.hpp"
#include "cli/world.hpp"

namespace cosma::cli {
namespace {

template <class... Arguments>
void call(void* library, const char* name, Arguments... arguments) {
    reinterpret_cast<void (*)(Arguments...)>(dlsym(library, name))(arguments...);
}

// Fortran takes every argument by address, and then the length of each letter, in a word of the same size.
template <class... Words>
void call_fortran(void* routine, const std::vector<void*>& words, Words... taken) {
    constexpr size_t count = sizeof...(taken), most = 24;
    if constexpr (count < most) {
        if (count < words.size()) return call_fortran(routine, words, taken..., words[count]);
    }
    reinterpret_cast<void (*)(Words...)>(routine)(taken...);
}

}  // namespace

void* find_in_scalapack(const ScalapackLibrary& library, const Workload& workload) {
    const Routine& routine = *workload.routine;
    if (library.handle == nullptr || (routine.not_in_scalapack == Parameter::diag && workload.diag == 'U'))
        return nullptr;
    std::string name = std::string("p") + workload.blas_letter() + routine.name;
    if (routine.not_in_scalapack == Parameter::transa && workload.is_complex())
        name += workload.transa == 'C' ? 'c' : 'u';
    void* found = dlsym(library.handle, (name + "_").c_str());
    return on_all_ranks(found != nullptr) ? found : nullptr;
}

ScalapackCall::ScalapackCall(const ScalapackLibrary& library, void* routine, Trial& trial)
    : library_(library.handle), routine_(routine), trial_(trial) {
    const Workload& workload = trial.workload();
    if (workload.routine->takes(Parameter::info) && workload.block[0] != workload.block[1]) {
        refuse("ScaLAPACK's " + workload.routine->name + " needs a square --block; give one, or --scalapack none");
    }
    for (const Role role : {Role::a, Role::b, Role::c}) {
        const auto [rows, cols] = trial.local(role).size();
        if (!on_all_ranks(rows * cols <= INT_MAX)) {
            refuse("a rank holds more of a matrix than ScaLAPACK can index; use more ranks, or --scalapack none");
        }
    }
    const auto [rows, cols] = workload.grid;
    call(library_, "Cblacs_get", -1, 0, &context_);
    call(library_, "Cblacs_gridinit", &context_, "Row", static_cast<int>(rows), static_cast<int>(cols));
}

ScalapackCall::~ScalapackCall() {
    if (context_ >= 0) call(library_, "Cblacs_gridexit", context_);
}

ScalapackCall::Descriptor ScalapackCall::describe(Role role) const {
    const auto [rows, cols] = trial_.workload().stored_size(role);
    const auto [row_block, col_block] = trial_.workload().block_of(role);
    const auto narrow = [](int64_t value) { return static_cast<int>(value); };
    // ScaLAPACK sizes its buffers by the blocks, and a block beyond the matrix describes the same layout.
    return {1,
            context_,
            narrow(rows),
            narrow(cols),
            narrow(std::min(row_block, rows)),
            narrow(std::min(col_block, cols)),
            0,
            0,
            narrow(trial_.local(role).ld())};
}

// A failure that info reports leaves a wrong result, which the check finds.
void ScalapackCall::run() {
    if (context_ < 0) return;
    const Workload& workload = trial_.workload();
    const Routine& routine = *workload.routine;
    struct Storage {
        char letter;
        int number;
        Descriptor descriptor;
    };
    std::vector<Storage> storage(routine.parameters.size());
    std::vector<void*> words;
    size_t letters = 0;
    int one = 1;
    for (size_t i = 0; i < storage.size(); ++i) {
        const Parameter parameter = routine.parameters[i];
        if (parameter == routine.not_in_scalapack) continue;
        if (const auto letter = workload.letter(parameter)) {
            storage[i].letter = *letter;
            words.push_back(&storage[i].letter);
            ++letters;
        } else if (const auto role = role_of(parameter)) {
            storage[i].descriptor = describe(*role);
            words.insert(words.end(), {trial_.local(*role).data(), &one, &one, storage[i].descriptor.data()});
        } else if (parameter == Parameter::alpha || parameter == Parameter::beta) {
            words.push_back(trial_.scalar_of(parameter));  // a complex one starts with the real one that herk takes
        } else {
            storage[i].number = static_cast<int>(workload.number(parameter).value_or(0));
            words.push_back(&storage[i].number);
        }
    }
    words.insert(words.end(), letters, reinterpret_cast<void*>(size_t{1}));
    call_fortran(routine_, words);
}

void exit_blacs(const ScalapackLibrary& library) {
    if (library.handle != nullptr) call(library.handle, "Cblacs_exit", 1);
}

}  // namespace cosma::cli
