// Judges any library that exports ScaLAPACK's routines: result, time, memory and traffic. See README.md.
// It shares no code with COSMA, so that the two cannot share a mistake.
#include "gemm.hpp"
#include "others.hpp"

namespace {

template <class T>
int try_routine(const Case& c, char type, const Grid& grid, const Grid& c_grid, const std::vector<Library>& libraries) {
    if (c.text("routine", "gemm") == "gemm") return try_gemm<T>(c, type, grid, libraries);
    return try_other<T>(c, type, grid, c_grid, libraries);
}

int try_type(const Case& c, const Grid& grid, const Grid& c_grid, const std::vector<Library>& libraries) {
    const char type = c.letter("type", 'd');
    if (type == 's') return try_routine<float>(c, type, grid, c_grid, libraries);
    if (type == 'd') return try_routine<double>(c, type, grid, c_grid, libraries);
    if (type == 'c') return try_routine<std::complex<float>>(c, type, grid, c_grid, libraries);
    if (type == 'z') return try_routine<std::complex<double>>(c, type, grid, c_grid, libraries);
    c.refuse("unknown type in");
}

// Returns how many libraries were wrong. Ranks outside the grid sit the case out.
int try_case(const Case& c, const std::vector<Library>& libraries) {
    Grid grid = make_grid(c, "grid");
    Grid c_grid = c.has("c_grid") ? make_grid(c, "c_grid") : grid;
    if (c_grid.ranks() != grid.ranks()) c.refuse("c_grid needs grid's ranks");
    if (grid.comm == MPI_COMM_NULL) return 0;
    const int wrong = try_type(c, grid, c_grid, libraries);
    if (c.has("c_grid")) free_grid(c_grid);
    free_grid(grid);
    return wrong;
}

}  // namespace

int main(int argc, char** argv) {
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    if (argc < 2) stop("usage: referee CASES [NAME=LIBRARY.so ...]");

    std::vector<Library> libraries;
    for (int i = 2; i < argc; ++i) libraries.push_back(open_library(argv[i]));
    if (libraries.empty()) libraries.push_back(linked_scalapack());

    int cases = 0, wrong = 0;
    std::ifstream file(argv[1]);
    for (std::string line; std::getline(file, line);) {
        const Case c(line);
        if (c.empty()) continue;
        ++cases;
        wrong += try_case(c, libraries);
    }
    if (cases == 0) stop(std::string("no cases in ") + argv[1]);
    const bool right = on_all_ranks(wrong == 0, MPI_COMM_WORLD);
    MPI_Finalize();
    return right ? 0 : 1;
}
