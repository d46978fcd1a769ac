// BLACS grids and p?gemm calls, drawn at random and made on either library.
#pragma once

#include <array>
#include <complex>
#include <random>
#include <string>
#include <vector>

#include "scalapack.h"

namespace drop_in {

// Draws the same on every rank.
class Random {
public:
    explicit Random(unsigned seed) : engine_(seed) {}
    int between(int low, int high) { return low + static_cast<int>(engine_() % (high - low + 1)); }
    bool one_in(int count) { return between(1, count) == 1; }
    template <class T>
    T one_of(std::initializer_list<T> choices) {
        return choices.begin()[between(0, static_cast<int>(choices.size()) - 1)];
    }

private:
    std::mt19937 engine_;
};

int world_rank();
int world_size();

// The greatest. A test may stop early only on what all ranks know.
int on_any_rank(int value);

// Made by all ranks of the communicator, and exited at the end of its scope.
struct BlacsGrid {
    BlacsGrid(int rows, int cols, const char* order = "Row", MPI_Comm comm = MPI_COMM_WORLD);
    BlacsGrid(int rows, int cols, const std::vector<blacs_int>& ranks, MPI_Comm comm);
    BlacsGrid(const BlacsGrid&) = delete;
    BlacsGrid& operator=(const BlacsGrid&) = delete;
    ~BlacsGrid();

    // Of any shape and order, on any of the ranks.
    static BlacsGrid draw(Random& random, MPI_Comm comm = MPI_COMM_WORLD);

    bool has_me() const { return context >= 0; }
    void never_exit() { context = -1; }

    blacs_int context;
    std::array<int, 2> size;
    std::array<int, 2> me{-1, -1};

private:
    void find_me();
};

struct Dimension {
    int size;
    int first_block;
    int block;
    int source;
};

struct Matrix {
    std::array<Dimension, 2> dimensions;
    bool long_descriptor = false;
    int padding = 0;
};

struct Window {
    int matrix;
    std::array<int, 2> start;  // from 0
};

// The same on every rank.
struct Call {
    char type = 'd';
    std::array<char, 2> trans{'N', 'N'};
    int m = 0;
    int n = 0;
    int k = 0;
    std::complex<double> alpha = 1;
    std::complex<double> beta = 0;
    std::vector<Matrix> matrices;
    std::array<Window, 3> windows{};

    static Call plain(int m, int n, int k, int block);
    static Call gram(int n, int k, int block);  // A times its own transpose
    static Call draw(Random& random, const BlacsGrid& grid, int largest);

    std::array<int, 2> size_of(int operand) const;
    std::string text() const;
};

// The reals of a local array, in the precision of the call.
class Reals {
public:
    Reals(char type, std::size_t elements);
    int per_element() const { return per_element_; }
    std::size_t size() const { return floats_.size() + doubles_.size(); }
    void* data() { return floats_.empty() ? static_cast<void*>(doubles_.data()) : floats_.data(); }
    double get(std::size_t i) const { return floats_.empty() ? doubles_[i] : floats_[i]; }
    void set(std::size_t i, double value);

private:
    int per_element_;
    std::vector<float> floats_;
    std::vector<double> doubles_;
};

enum class Library { scalapack, cosma };

// One rank's arguments for a call. The elements are small integers, so that results are exact.
struct Arguments {
    // For COSMA, elements that must not be read are NaN.
    Arguments(const Call& call, const BlacsGrid& grid, Library library);

    void multiply();

    // Puts A (0) or B (1) into an array of its own on this rank.
    void copy_input(int operand);

    // The reals that differ from ScaLAPACK's result inside C's window, or from `before` anywhere else.
    int count_wrong(const Arguments& before, const Arguments& expected) const;

    Library library;
    char type;
    std::array<char, 2> trans;
    std::array<blacs_int, 3> sizes;
    Reals alpha;
    Reals beta;
    std::vector<Reals> arrays;
    std::array<int, 3> array_of{};
    std::array<std::array<blacs_int, 2>, 3> offsets{};  // from 1
    std::array<std::array<blacs_int, 11>, 3> descriptors{};
    std::vector<bool> in_result;  // for each element of C's array
};

// Makes the call on both libraries, and counts this rank's wrong reals. Ranks outside the grid do nothing.
int count_wrong(const Call& call, const BlacsGrid& grid, bool copy_b = false);

}  // namespace drop_in
