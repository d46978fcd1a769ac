// The command's flags. The only file that includes CLI11, which is slow to compile.
#include <CLI/CLI.hpp>
#include <climits>
#include <functional>

#include "cli/request.hpp"
#include "cli/values.hpp"
#include "cli/workload.hpp"

namespace cosma::cli {
namespace {

constexpr int64_t largest_size = int64_t{1} << 40;
constexpr int64_t largest_scalar = 8;             // the check relies on sums of whole numbers being exact
constexpr int64_t most_planned_ranks = 10000000;  // planning takes memory in proportion

// Adds the flags of one group of a command. Each is read by Value, since CLI11 would take 010 for eight.
class Flags {
public:
    Flags(CLI::App& command, std::string group) : command_(command), group_(std::move(group)) {}

    CLI::Option* add(const std::string& flag, const std::string& placeholder, const std::string& help,
                     const std::function<void(const Value&)>& store) {
        const auto read = [flag, store](const CLI::results_t& texts) {
            for (const std::string& text : texts) {
                const Value value(flag, text);
                if (!value.text().empty()) store(value);
            }
            return true;
        };
        const std::string short_form = flag.size() == 3 ? flag.substr(1) + "," : "";
        return command_.add_option(short_form + flag, read, help)->type_name(placeholder)->group(group_)->take_all();
    }

    // On when it stands alone.
    void add_switch(const std::string& flag, const std::string& help, const std::function<void(bool)>& store) {
        add(flag, "", help, [store](const Value& value) { store(value.on_or_off()); })
            ->expected(0, 1)
            ->default_str("on")
            ->option_text("[on|off]")
            ->take_all();
    }

private:
    CLI::App& command_;
    std::string group_;
};

void add_routine_flags(CLI::App& command, Request& request) {
    Flags flags(command, "The routine");
    flags.add("--routine", "NAME", list_of(routine_names) + " [gemm]",
              [&](const Value& value) { request.routine = value.choice(routine_names); });
    flags.add("--side", "L|R", "Whether A stands left or right [L]",
              [&](const Value& value) { request.side = value.choice(side_names); });
    flags.add("--uplo", "L|U", "The triangle that is stored [L]",
              [&](const Value& value) { request.uplo = value.choice(uplo_names); });
    flags.add("--diag", "N|U", "U for a unit diagonal, which is not stored [N]",
              [&](const Value& value) { request.diag = value.choice(diag_names); });
}

void add_product_flags(CLI::App& command, Command which, Request& request) {
    Flags flags(command, "The product");
    const bool bench = which == Command::bench;
    flags
        .add("--shape", "NAME", list_of(shape_names) + (bench ? " [all of them]" : ""),
             [&](const Value& value) { request.shapes.push_back(value.choice(shape_names)); })
        ->delimiter(',');
    flags.add("--scale", "X",
              std::string("Multiplies a shape's m, n and k ") + (bench ? "[the same work a rank as on two]" : "[1]"),
              [&](const Value& value) { request.scale = value.number(0.001, 10000); });
    flags.add("--m", "M", "Rows of C", [&](const Value& value) { request.m = value.integer(0, largest_size); });
    flags.add("--n", "N", "Columns of C", [&](const Value& value) { request.n = value.integer(0, largest_size); });
    flags.add("--k", "K", "The inner dimension",
              [&](const Value& value) { request.k = value.integer(0, largest_size); });
    flags.add("--type", "TYPE", list_of(type_names) + "; or s, d, c, z [double]",
              [&](const Value& value) { request.type = value.choice(type_names); });
    flags.add("--transa", "N|T|C", "op(A) [N]",
              [&](const Value& value) { request.transa = value.choice(transpose_names); });
    flags.add("--transb", "N|T|C", "op(B) [N]",
              [&](const Value& value) { request.transb = value.choice(transpose_names); });
    flags.add_switch("--a-is-b", "Multiply A by its own transpose [on for rpa]", [&](bool on) { request.a_is_b = on; });
    if (which == Command::plan) return;
    flags.add("--alpha", "X", "A whole number from -8 to 8, so that the check is exact [1]",
              [&](const Value& value) { request.alpha = value.integer(-largest_scalar, largest_scalar); });
    flags.add("--beta", "X", "The same [0]",
              [&](const Value& value) { request.beta = value.integer(-largest_scalar, largest_scalar); });
}

void add_layout_flags(CLI::App& command, Command which, Request& request) {
    Flags flags(command, "The layout");
    if (which != Command::bench) {
        flags.add("--layout", "NAME",
                  list_of(layout_names) + (which == Command::plan ? " [native]" : " [block-cyclic]"),
                  [&](const Value& value) { request.layout = value.choice(layout_names); });
    }
    flags.add("--grid", "RxC", "The grid of a block-cyclic layout [the squarest]",
              [&](const Value& value) { request.grid = value.dims(INT_MAX, false); });
    flags.add("--block", "RxC", "Its blocks; one number for square ones [64]",
              [&](const Value& value) { request.block = value.dims(largest_size, true); });
}

void add_option_flags(CLI::App& command, Command which, Request& request) {
    Flags flags(command, "Options, which override the COSMA_* environment variables");
    auto& options = request.options;
    flags.add("--memory", "SIZE", "Most workspace a rank: 256MiB, 2GiB, unlimited, auto [auto]",
              [&](const Value& value) { options[COSMA_OPTION_MEMORY_LIMIT] = value.memory(); });
    flags.add("--objective", "NAME", list_of(objective_names) + " [time]",
              [&](const Value& value) { options[COSMA_OPTION_OBJECTIVE] = value.choice(objective_names); });
    flags.add("--algorithm", "NAME", list_of(algorithm_names) + " [auto]",
              [&](const Value& value) { options[COSMA_OPTION_ALGORITHM] = value.choice(algorithm_names); });
    flags.add("--max-idle", "PERCENT", "Most ranks left idle [100 for time, 15 for volume]",
              [&](const Value& value) { options[COSMA_OPTION_MAX_IDLE_PERCENT] = value.percent(); });
    flags.add("--transport", "NAME", list_of(transport_names) + " [two-sided]",
              [&](const Value& value) { options[COSMA_OPTION_TRANSPORT] = value.choice(transport_names); });
    flags.add_switch("--overlap", "Move panels during the multiply [on]",
                     [&](bool on) { options[COSMA_OPTION_OVERLAP] = on; });
    if (which == Command::plan) return;
    flags.add_switch("--log", "Write one line a call to stderr [off]",
                     [&](bool on) { options[COSMA_OPTION_LOG] = on; });
}

void add_command(CLI::App& app, Command which, const std::string& name, const std::string& summary, Request& request) {
    CLI::App& command = *app.add_subcommand(name, summary);
    command.callback([&request, which] { request.command = which; });
    Flags flags(command, "Options");
    flags.add_switch("--json", "Print one JSON object", [&](bool on) { request.json = on; });
    if (which == Command::plan) {
        flags.add("--ranks", "P", "The number of ranks to plan for",
                  [&](const Value& value) { request.ranks = value.integer(1, most_planned_ranks); });
        flags.add("--ranks-per-node", "N", "Ranks fill nodes of this size in turn [all, up to 32 ranks; else 1]",
                  [&](const Value& value) { request.ranks_per_node = value.integer(1, most_planned_ranks); });
    }
    if (which == Command::run || which == Command::bench) {
        flags.add("--repeat", "N", which == Command::run ? "Calls to time [1]" : "Calls to time, after a first [5]",
                  [&](const Value& value) { request.repeat = value.integer(1, 1000000); });
    }
    if (which == Command::bench || which == Command::info) {
        flags.add("--scalapack", "FILE", "A shared ScaLAPACK library, or none [search for one]",
                  [&](const Value& value) { request.scalapack = value.means("none") ? "none" : value.text(); });
    }
    if (which == Command::info || which == Command::calibrate) return;
    if (which != Command::plan) add_routine_flags(command, request);
    add_product_flags(command, which, request);
    add_layout_flags(command, which, request);
    add_option_flags(command, which, request);
}

// The arguments in reverse, as CLI11 takes them. A script with DOS line ends leaves a CR on the last.
std::vector<std::string> reversed_arguments(int argc, char** argv) {
    std::vector<std::string> arguments;
    for (int i = argc - 1; i > 0; --i) {
        std::string argument = argv[i];
        if (argument == "\r") continue;
        if (!argument.empty() && argument.back() == '\r') argument.pop_back();
        // CLI11 would let "--flag=" swallow the next argument.
        if (argument.rfind("--", 0) == 0 && argument.back() == '=') argument += ' ';
        arguments.push_back(argument);
    }
    // `cosma help run` is `cosma run --help`.
    if (!arguments.empty() && (arguments.back() == "help" || arguments.back() == "version")) {
        arguments.insert(arguments.begin(), "--" + arguments.back());
        arguments.pop_back();
    }
    return arguments;
}

}  // namespace

Request parse_arguments(int argc, char** argv) {
    Request request;
    CLI::App app("COSMA multiplies distributed matrices: C = alpha op(A) op(B) + beta C.", "cosma");
    app.set_version_flag("--version", "cosma " COSMA_VERSION_TEXT);
    app.require_subcommand(0, 1);
    app.footer("Start with:  mpirun -np 4 cosma run --shape rpa\nEach command has its own --help. See also: man cosma");
    add_command(app, Command::run, "run", "Multiply under mpirun, check the result, and print the plan and time",
                request);
    add_command(app, Command::bench, "bench", "Time COSMA beside ScaLAPACK and the limit, under mpirun", request);
    add_command(app, Command::calibrate, "calibrate",
                "Measure BLAS, copies and the network under mpirun, and print a value for COSMA_PRICES", request);
    add_command(app, Command::plan, "plan", "Show the plan for any number of ranks, without mpirun or data", request);
    add_command(app, Command::info, "info", "Print the version, and the MPI, BLAS and ScaLAPACK in use", request);

    try {
        app.parse(reversed_arguments(argc, argv));
        if (request.command == Command::help) refuse("name a command: run, bench, calibrate, plan or info");
        require_flags_of_routine(request);
    } catch (const CLI::CallForVersion& version) {
        request.command = Command::help;
        request.help = version.what() + std::string("\n");
    } catch (const CLI::CallForHelp&) {
        request.command = Command::help;
        request.help = app.help();
    } catch (const CLI::ParseError& error) {
        refuse(error.what());
    }
    return request;
}

}  // namespace cosma::cli
