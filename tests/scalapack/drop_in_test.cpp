// cosma_p?gemm against ScaLAPACK's p?gemm in one program. Every rank runs every test.
#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <limits>
#include <list>
#include <sstream>

#include "calls.hpp"
#include "spies.hpp"

namespace drop_in {
namespace {

constexpr blacs_int largest_integer = std::numeric_limits<blacs_int>::max();

unsigned seed() { return GTEST_FLAG_GET(random_seed); }

// Holds for the grids that first multiply within its scope.
class Setting {
public:
    Setting(const char* name, const char* value) : name_(name) { setenv(name, value, 1); }
    Setting(const Setting&) = delete;
    Setting& operator=(const Setting&) = delete;
    ~Setting() { unsetenv(name_); }

private:
    const char* name_;
};

// Open MPI's own warnings begin with the host's name in brackets.
std::string captured_stderr() {
    std::istringstream all(testing::internal::GetCapturedStderr());
    std::string ours;
    for (std::string line; std::getline(all, line);) {
        if (line.find_first_not_of(' ') != std::string::npos && line[0] != '[') ours += line + '\n';
    }
    return ours;
}

std::string stderr_of(Arguments& arguments) {
    testing::internal::CaptureStderr();
    arguments.multiply();
    return captured_stderr();
}

// Checks the result, and returns what rank 0 logged to all ranks.
std::string log_of(const Call& call, const BlacsGrid& grid, bool copy_b = false) {
    testing::internal::CaptureStderr();
    const int wrong = count_wrong(call, grid, copy_b);
    std::string log = captured_stderr();
    EXPECT_EQ(wrong, 0) << call.text();
    EXPECT_TRUE(world_rank() == 0 || log.empty()) << log;
    log.resize(on_any_rank(static_cast<int>(log.size())));
    MPI_Bcast(log.data(), static_cast<int>(log.size()), MPI_CHAR, 0, MPI_COMM_WORLD);
    return log;
}

bool has(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }
double bytes_in(const std::string& log) { return std::stod(log.substr(log.find(" bytes=") + 7)); }

void expect_right_calls(unsigned first_seed, int grids, int calls, int largest) {
    for (int i = 0; i < grids; ++i) {
        Random random(first_seed + i);
        const BlacsGrid grid = BlacsGrid::draw(random);
        for (int j = 0; j < calls; ++j) {
            const Call call = Call::draw(random, grid, largest);
            const bool copy_b = random.one_in(4) && world_rank() % 2 == 1;
            ASSERT_EQ(on_any_rank(count_wrong(call, grid, copy_b)), 0)
                << "grid " << i << " of " << grid.size[0] << " x " << grid.size[1] << ": " << call.text();
        }
    }
}

TEST(Results, SmallCallsEqualScalapacks) { expect_right_calls(1000 * seed(), 16, 12, 60); }

TEST(Results, LargerCallsEqualScalapacks) { expect_right_calls(1000 * seed() + 100, 6, 3, 400); }

TEST(Results, GridsOnSubcommunicatorsMultiplyAtOnce) {
    const int half = world_rank() % 2;
    MPI_Comm comm = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, half, -world_rank(), &comm);
    Random random(1000 * seed() + 200 + half);
    for (int i = 0; i < 8; ++i) {
        const BlacsGrid grid = BlacsGrid::draw(random, comm);
        const Call call = Call::draw(random, grid, 80);
        EXPECT_EQ(count_wrong(call, grid), 0) << call.text();
    }
    MPI_Comm_free(&comm);
}

TEST(Results, LiveGridsTakeTurns) {
    const BlacsGrid everyone(1, world_size());
    const BlacsGrid some((world_size() + 1) / 2, 1);
    const BlacsGrid upright(world_size(), 1);
    for (const BlacsGrid* grid : {&everyone, &some, &everyone, &upright, &some, &everyone}) {
        EXPECT_EQ(count_wrong(Call::plain(90, 80, 70, 8), *grid), 0);
    }
}

TEST(Results, CallsThatDifferInOneEntryAreToldApart) {
    const std::initializer_list<void (*)(Call&, int operand, int side)> changes{
        [](Call& call, int x, int side) { ++call.windows[x].start[side]; },
        [](Call& call, int x, int side) { ++call.matrices[x].dimensions[side].first_block; },
        [](Call& call, int x, int side) { ++call.matrices[x].dimensions[side].block; },
        [](Call& call, int x, int side) { --call.matrices[x].dimensions[side].source; },
        [](Call& call, int x, int /*side*/) { ++call.matrices[x].padding; },
        [](Call& call, int x, int /*side*/) {
            --*std::array{&call.m, &call.n, &call.k}[x];
        }};
    for (const int side : {0, 1}) {
        const BlacsGrid grid(side == 0 ? world_size() : 1, side == 0 ? 1 : world_size());
        Call call = Call::plain(20, 20, 20, 2);
        call.m = call.n = call.k = 16;
        for (Matrix& matrix : call.matrices) matrix.long_descriptor = true;
        for (const auto change : changes) {
            for (const int operand : {0, 1, 2}) {
                change(call, operand, side);
                EXPECT_EQ(count_wrong(call, grid), 0) << call.text();
            }
        }
    }
}

TEST(Results, DescriptorsMayBeFarLargerThanTheSubmatrices) {
    const BlacsGrid grid(1, world_size());
    const Call call = Call::plain(9, 8, 7, 2);
    Arguments expected(call, grid, Library::scalapack);
    expected.multiply();
    const Arguments before(call, grid, Library::cosma);
    Arguments ours = before;
    for (std::array<blacs_int, 11>& descriptor : ours.descriptors) {
        if (descriptor[8] > 1) descriptor[3] = largest_integer;
    }
    ours.multiply();
    EXPECT_EQ(ours.count_wrong(before, expected), 0);
}

// Makes C a window of the array of A, of B, or of both, that starts within a few rows and columns of theirs.
Call draw_overlapping(Random& random, const BlacsGrid& grid) {
    Call call = Call::draw(random, grid, random.one_of({8, 150}));
    const int inputs = random.between(1, 3);
    call.windows[2].matrix = call.windows[inputs == 2 ? 1 : 0].matrix;
    if (inputs == 3) call.windows[1].matrix = call.windows[0].matrix;
    for (const int operand : {0, 1, 2}) {
        Window& window = call.windows[operand];
        for (const int side : {0, 1}) {
            window.start[side] = random.one_of({0, 0, 0, 1, 5});
            int& size = call.matrices[window.matrix].dimensions[side].size;
            size = std::max(size, window.start[side] + call.size_of(operand)[side]);
        }
    }
    return call;
}

int count_wrong_in_place(const Call& call, const BlacsGrid& grid) {
    if (!grid.has_me()) return 0;
    const Arguments before(call, grid, Library::scalapack);
    Arguments expected = before;
    for (const int input : {0, 1}) expected.copy_input(input);
    expected.multiply();
    Arguments ours = before;
    ours.library = Library::cosma;
    ours.multiply();
    return ours.count_wrong(before, expected);
}

TEST(Results, CMayOverlapAnInput) {
    Call same_as_b = Call::plain(8, 8, 8, 1);
    same_as_b.windows[2] = same_as_b.windows[1];
    EXPECT_EQ(count_wrong_in_place(same_as_b, BlacsGrid(1, world_size())), 0);
    Random random(1000 * seed() + 400);
    for (int i = 0; i < 8; ++i) {
        const BlacsGrid grid = BlacsGrid::draw(random);
        for (int j = 0; j < 8; ++j) {
            const Call call = draw_overlapping(random, grid);
            ASSERT_EQ(on_any_rank(count_wrong_in_place(call, grid)), 0) << call.text();
        }
    }
}

TEST(Errors, OverlapWithoutMemoryForACopyWarnsOnce) {
    const BlacsGrid grid(1, 1, "Row", MPI_COMM_SELF);
    Call call = Call::plain(13, 13, 13, 2);
    call.windows[2] = call.windows[1];
    Arguments arguments(call, grid, Library::scalapack);
    arguments.library = Library::cosma;
    refuse_allocations_of(sizeof(double) * 13 * 13);
    const std::string first = stderr_of(arguments);
    const std::string second = stderr_of(arguments);
    refuse_allocations_of(0);
    EXPECT_TRUE(has(first, "warning in pdgemm: the output overlaps an input")) << first;
    EXPECT_EQ(second, "");
}

TEST(Gram, MovesLessAndNeedsEqualPointersOnAllRanks) {
    const Setting log("COSMA_LOG", "1");
    const BlacsGrid grid(1, world_size());
    Call call = Call::gram(400, 1800, 50);
    call.alpha = -2;
    call.beta = 3;
    const std::string same = log_of(call, grid);
    const std::string copied = log_of(call, grid, world_rank() == world_size() - 1);
    EXPECT_TRUE(has(same, "symmetric")) << same;
    EXPECT_FALSE(has(copied, "symmetric")) << copied;
    // The triangle is summed, then mirrored. On a few ranks, mirroring costs what summing saves.
    EXPECT_LE(bytes_in(same), (world_size() < 6 ? 1 : 0.8) * bytes_in(copied)) << same << copied;
}

// Spoils one argument or descriptor entry, perhaps harmlessly.
void spoil(Random& random, Arguments& arguments) {
    const int operand = random.between(0, 2);
    const int value = random.one_of({-2, -1, 0, 0, 1, 2, 3, 500});
    switch (random.between(0, 9)) {
        case 0:
            arguments.trans[operand % 2] = random.one_of({'/', 'H', '\0'});
            break;
        case 1:
            arguments.sizes[operand] = value;
            break;
        case 2:
        case 3:
            arguments.offsets[operand][random.between(0, 1)] = value;
            break;
        case 4:
            arguments.descriptors[operand][random.between(0, 1)] = random.one_of({-1, 3, 502});
            break;
        default:
            arguments.descriptors[operand][random.between(2, 10)] = value;
    }
}

TEST(Errors, CodesEqualScalapacks) {
    Random random(1000 * seed() + 300);
    int refused = 0;
    for (int i = 0; i < 10; ++i) {
        const BlacsGrid grid = BlacsGrid::draw(random);
        Random members(random.between(0, 1000000));
        for (int j = 0; j < 300 && grid.has_me(); ++j) {
            // Such a call does nothing if it is accepted, so the ranks need not agree on that.
            Call call = Call::draw(members, grid, 10);
            call.alpha = 0;
            call.beta = 1;
            Arguments arguments(call, grid, Library::scalapack);
            for (int faults = members.between(1, 3); faults > 0; --faults) spoil(members, arguments);
            arguments.multiply();
            const Refusal expected = take_refusal();
            arguments.library = Library::cosma;
            const std::string message = stderr_of(arguments);
            const Refusal ours = take_refusal();
            EXPECT_EQ(ours.info, expected.info) << message << call.text();
            EXPECT_EQ(ours.routine, expected.routine);
            EXPECT_EQ(ours.context, expected.context);
            EXPECT_EQ(message.empty(), ours.info == 0) << message;
            refused += ours.info == 0 ? 0 : 1;
        }
    }
    EXPECT_GT(on_any_rank(refused), 500);
}

TEST(Errors, MessagesNameTheArgumentAndLeaveCUntouched) {
    struct Case {
        void (*spoil)(Arguments&);
        std::string message;
    };
    const std::initializer_list<Case> cases{
        {[](Arguments& x) { x.trans[1] = 'X'; }, "TRANSB = 'X' must be N, T or C (INFO = -2)"},
        {[](Arguments& x) { x.sizes[2] = -4; }, "K = -4 must be at least 0 (INFO = -5)"},
        {[](Arguments& x) { x.offsets[0][0] = 0; }, "IA = 0 must be at least 1 (INFO = -8)"},
        {[](Arguments& x) { x.offsets[2][1] = largest_integer; },
         "40 columns from JC = " + std::to_string(largest_integer) + " run past DESCC(N_) = 40 (INFO = -18)"},
        {[](Arguments& x) { x.descriptors[0][1] = 77; }, "DESCA(CTXT_) = 77 is not a BLACS grid"},
        {[](Arguments& x) { x.descriptors[1][1] = 77; }, "DESCB(CTXT_) = 77 must be A's"},
        {[](Arguments& x) { x.descriptors[1][5] = 0; }, "DESCB(NB_) = 0 must be at least 1 (INFO = -1406)"},
        {[](Arguments& x) { x.descriptors[2][6] = 1; }, "DESCC(RSRC_) = 1 must be -1, to replicate, or 0 to 0"},
        {[](Arguments& x) { x.descriptors[0][8] = 29; },
         "DESCA(LLD_) = 29 must be at least the number of local rows, 30 (INFO = -1011)"},
#ifdef TEST_ILP64
        {[](Arguments& x) { x.descriptors[2][7] = blacs_int{1} << 32; }, "(INFO = -1910)"}
#else
        {[](Arguments& x) { x.descriptors[0] = {1, 0, 0, 0, 30, 0, 50, 0, 2, 0, 2}; }, "64-bit integers"}
#endif
    };
    const BlacsGrid grid(1, world_size());
    Call call = Call::plain(30, 40, 50, 2);
    call.beta = 2;
    const Arguments before(call, grid, Library::cosma);
    for (const Case& bad : cases) {
        Arguments arguments = before;
        bad.spoil(arguments);
        const std::string message = stderr_of(arguments);
        EXPECT_TRUE(has(message, bad.message)) << message;
        EXPECT_EQ(has(message, "64-bit"), has(bad.message, "64-bit")) << message;
        EXPECT_LT(take_refusal().info, 0);
        EXPECT_EQ(arguments.count_wrong(before, before), 0);
    }
}

// Its operands are interleaved parts of one array, as in LU, which must not be taken for an overlap.
TEST(State, ARepeatedCallMakesNothing) {
    const BlacsGrid grid(1, world_size());
    Call call = Call::plain(60, 60, 60, 4);
    call.m = call.n = 52;
    call.k = 8;
    call.windows = {{{0, {8, 0}}, {0, {0, 8}}, {0, {8, 8}}}};
    Arguments arguments(call, grid, Library::cosma);
    arguments.multiply();
    const Counts before = counts();
    arguments.multiply();
    const Counts after = counts();
    EXPECT_EQ(after.communicators_made, before.communicators_made);
    EXPECT_EQ(after.reductions, before.reductions);
    EXPECT_EQ(after.allocations, before.allocations);
}

TEST(State, CallsThatMultiplyNothingAreLocal) {
    const BlacsGrid grid(1, world_size());
    const Counts before = counts();
    if (world_rank() == world_size() - 1) {
        for (const Call& call : {Call::plain(0, 5, 5, 2), Call::plain(5, 0, 5, 2), Call::plain(20, 20, 0, 2)}) {
            EXPECT_EQ(count_wrong(call, grid), 0);
        }
    }
    EXPECT_EQ(counts().communicators_made, before.communicators_made);
}

void expect_nothing_left_after(int cycles) {
    const Call call = Call::plain(6, 6, 6, 2);
    const auto cycle = [&](int i) {
        const BlacsGrid grid(i % 2 == 0 ? 1 : world_size(), i % 2 == 0 ? world_size() : 1);
        return count_wrong(call, grid);
    };
    int wrong = cycle(0) + cycle(1);
    const Counts before = counts();
    for (int i = 0; i < cycles; ++i) wrong += cycle(i);
    const Counts after = counts();
    EXPECT_EQ(wrong, 0);
    EXPECT_EQ(after.communicators, before.communicators);
    EXPECT_EQ(after.windows, before.windows);
    EXPECT_LE(after.bytes, before.bytes);
}

TEST(State, EndsWithItsGrid) { expect_nothing_left_after(10); }

TEST(Endurance, TenThousandGridsLeaveNothing) { expect_nothing_left_after(10000); }

// What a multiply adds to the counts.
Counts cost_of_call(const Call& call, const BlacsGrid& grid) {
    if (!grid.has_me()) return {};
    Arguments expected(call, grid, Library::scalapack);
    expected.multiply();
    const Arguments old(call, grid, Library::cosma);
    Arguments ours = old;
    const Counts before = counts();
    ours.multiply();
    const Counts added = counts() - before;
    EXPECT_EQ(ours.count_wrong(old, expected), 0) << call.text();
    return added;
}

TEST(State, ANewGridOverKnownRanksMakesNoCommunicator) {
    const Setting unlike_other_tests("COSMA_DIM_THRESHOLD", "1");
    const Call call = Call::plain(6, 6, 6, 2);
    const Counts first = cost_of_call(call, BlacsGrid(1, world_size()));
    EXPECT_GE(first.communicators_made, 1);
    EXPECT_EQ(first.splits, 0);
    EXPECT_EQ(cost_of_call(call, BlacsGrid(world_size(), 1)).communicators_made, 0);
}

TEST(Endurance, GridsThatAreNeverExitedHoldLittle) {
    constexpr int steps = 100;  // MPICH has communicators for 500 grids
    const Call call = Call::plain(6, 6, 6, 2);
    for (int i = 0; i < 2 * steps; ++i) {
        BlacsGrid grid(i % 2 == 0 ? 1 : world_size(), i % 2 == 0 ? world_size() : 1);
        const Counts added = cost_of_call(call, grid);
        grid.never_exit();
        if (i < 2) continue;
        EXPECT_EQ(added.communicators_made + added.windows, 0);
        EXPECT_LT(added.bytes, 512);
    }
}

// Settings tell engines apart as ranks do, so there are more kinds of grid than are kept, also on two ranks.
TEST(Crowd, RanksExitGridsAsTheyLikeAndLittleIsKept) {
    Random random(1000 * seed() + 500);
    Random own(1000 * seed() + 501 + world_rank());
    const Call call = Call::plain(12, 10, 8, 2);
    std::list<BlacsGrid> old_grids;
    for (const int ranks : {world_size(), world_size() - 1}) old_grids.emplace_back(1, ranks);
    Counts held;
    for (int i = 0; i < 100; ++i) {
        {
            const Setting limit("COSMA_CPU_MAX_MEMORY", std::to_string(random.between(100, 120)).c_str());
            BlacsGrid grid = BlacsGrid::draw(random);
            for (int calls = 0; calls < 2; ++calls) held = held + cost_of_call(call, grid);
            if (own.one_in(2)) grid.never_exit();
        }
        // These first multiply when no more engines can be pinned, and see theirs dropped by some ranks.
        if (i < 40 || i % 20 != 0) continue;
        for (const BlacsGrid& grid : old_grids) held = held + cost_of_call(call, grid);
    }
    EXPECT_GT(on_any_rank(static_cast<int>(held.communicators_made)), 32);
    EXPECT_LE(held.communicators, 16);
    EXPECT_LE(held.windows, 4);
}

TEST(State, GridsShareOneWorkspace) {
    if (world_size() == 1) GTEST_SKIP() << "one rank needs no workspace";
    const Call call = Call::plain(300, 300, 300, 16);
    const std::int64_t start = counts().bytes;
    std::list<BlacsGrid> grids;
    const auto held_with_another_grid = [&] {
        Arguments(call, grids.emplace_back(1, world_size()), Library::cosma).multiply();
        return on_any_rank(static_cast<int>(counts().bytes - start));
    };
    const int with_one = held_with_another_grid();
    for (int i = 0; i < 4; ++i) held_with_another_grid();
    EXPECT_LT(held_with_another_grid(), 3 * with_one);
}

TEST(Settings, LogHasOneLineForEveryCall) {
    const auto lines = [](const std::string& log) { return std::count(log.begin(), log.end(), '\n'); };
    EXPECT_EQ(log_of(Call::plain(9, 8, 7, 2), BlacsGrid(1, world_size())), "");
    const Setting log("COSMA_LOG", "1");
    const BlacsGrid grid(1, world_size());
    for (const auto& [m, k] : {std::pair(0, 7), std::pair(9, 0), std::pair(9, 7), std::pair(9, 0)}) {
        const std::string line = log_of(Call::plain(m, 8, k, 2), grid);
        EXPECT_EQ(line.find("cosma: pdgemm op=NN m=" + std::to_string(m) + " n=8 k=" + std::to_string(k)), 0U) << line;
        EXPECT_EQ(lines(line), 1) << line;
    }
}

TEST(Settings, LogChangesNoBit) {
    Random random(1000 * seed() + 600);
    for (int i = 0; i < 40; ++i) {
        Call call = Call::draw(random, BlacsGrid(1, 1), 40);
        if (random.one_in(2)) call = Call::gram(random.between(1, 40), random.between(1, 40), 64);
        call.alpha = 0.1;
        const auto multiply = [&](const char* logged) {
            const Setting log("COSMA_LOG", logged);
            const BlacsGrid grid(1, world_size());
            Arguments arguments(call, grid, Library::scalapack);
            for (Reals& array : arguments.arrays) {
                for (std::size_t j = 0; j < array.size(); ++j) array.set(j, std::sin(static_cast<double>(j)));
            }
            arguments.library = Library::cosma;
            stderr_of(arguments);
            return arguments;
        };
        const Arguments quiet = multiply("0");
        EXPECT_EQ(multiply("1").count_wrong(quiet, quiet), 0) << call.text();
    }
}

TEST(Settings, ThresholdOnOneRankForwardsSmallCallsOnAll) {
    const Setting log("COSMA_LOG", "1");
    const Setting threshold("COSMA_DIM_THRESHOLD", world_rank() == world_size() - 1 ? "20" : "");
    const BlacsGrid grid(1, world_size());
    for (const char type : {'s', 'd', 'c', 'z'}) {
        for (Call call : {Call::plain(19, 20, 20, 1), Call::plain(20, 19, 20, 1), Call::plain(20, 20, 19, 1)}) {
            call.type = type;
            EXPECT_TRUE(has(log_of(call, grid), "plan=scalapack"));
        }
    }
    EXPECT_FALSE(has(log_of(Call::plain(20, 20, 20, 1), grid), "plan=scalapack"));
}

TEST(Settings, MemoryLimitIsInMebibytes) {
    const Setting limit("COSMA_CPU_MAX_MEMORY", "1");
    const BlacsGrid grid(1, world_size());
    Arguments arguments(Call::plain(600, 600, 600, 32), grid, Library::cosma);
    const std::int64_t before = counts().bytes;
    arguments.multiply();
    constexpr int plans_and_state = 128 << 10;
    EXPECT_LE(counts().bytes - before, (1 << 20) + plans_and_state);
}

// Leaves a grid that has multiplied to MPI_Finalize, which must free all that COSMA has made.
bool finalize_releases_state() {
    const Setting unlike_the_tests("COSMA_DIM_THRESHOLD", "2");
    BlacsGrid grid(1, world_size());
    Arguments arguments(Call::plain(100, 100, 100, 8), grid, Library::cosma);
    const Counts before = counts();
    arguments.multiply();
    grid.never_exit();
    MPI_Finalize();
    constexpr int registry = 512;
    return counts().communicators <= before.communicators && counts().windows == 0 &&
           counts().bytes <= before.bytes + registry;
}

}  // namespace
}  // namespace drop_in

int main(int argc, char** argv) {
    MPI_Init(&argc, &argv);
    if (drop_in::world_rank() != 0) GTEST_FLAG_SET(brief, true);
    testing::InitGoogleTest(&argc, argv);
    const int failed = RUN_ALL_TESTS();
    if (drop_in::finalize_releases_state()) return failed;
    std::fputs("MPI_Finalize left state behind\n", stderr);
    return 1;
}
