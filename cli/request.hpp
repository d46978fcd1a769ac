// What the user asked for. A flag that was not given is empty here.
#pragma once

#include <cosma.h>

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "cli/routines.hpp"

namespace cosma::cli {

enum class Command { help, run, bench, calibrate, plan, info };
enum class Shape { square, large_k, large_m, flat, rpa };
enum class LayoutKind { block_cyclic, native, row_slabs, column_slabs };

using Dims = std::array<int64_t, 2>;  // rows, then columns

struct Request {
    Command command = Command::help;
    std::string help;  // the answer to --help or --version
    bool json = false;

    const Routine* routine = &routines().front();
    std::vector<Shape> shapes;
    std::optional<double> scale;
    std::optional<int64_t> m, n, k;
    std::optional<cosma_datatype_t> type;
    std::optional<char> side, uplo, transa, transb, diag;
    std::optional<bool> a_is_b;
    std::optional<int64_t> alpha, beta;

    std::optional<LayoutKind> layout;
    std::optional<Dims> grid, block;

    std::map<cosma_option_t, int64_t> options;
    std::optional<int64_t> ranks, ranks_per_node, repeat;
    std::string scalapack;
};

// Throws a Failure that names the flag at fault.
Request parse_arguments(int argc, char** argv);

}  // namespace cosma::cli
