// Environment variables, options, statistics and the log.
#include <algorithm>
#include <cstdlib>
#include <limits>
#include <set>

#include "checks.hpp"
#include "variable.hpp"

namespace capi_test {
namespace {

constexpr int64_t mebibyte = 1 << 20;

void expect_spellings(const char* name, cosma_option_t option, int64_t value,
                      std::initializer_list<const char*> spellings) {
    for (const char* text : spellings) {
        const Variable variable(name, text);
        EXPECT_EQ(Handle(MPI_COMM_SELF).option(option), value) << name << "=" << text;
    }
}

void expect_nonsense(const char* name, std::initializer_list<const char*> texts) {
    for (const char* text : texts) {
        const Variable variable(name, text);
        cosma_handle_t handle = nullptr;
        EXPECT_TRUE(refused(cosma_create(MPI_COMM_SELF, &handle), COSMA_ERROR_ENVIRONMENT,
                            std::string(name) + "=\"" + std::string(text).substr(0, 40)));
        must(cosma_destroy(&handle));
    }
}

TEST(Environment, Switches) {
    for (const auto& [name, option] : {std::pair("COSMA_LOG", COSMA_OPTION_LOG),
                                       {"COSMA_OVERLAP_COMM_AND_COMP", COSMA_OPTION_OVERLAP},
                                       {"COSMA_SHARED_MEMORY", COSMA_OPTION_SHARED_MEMORY}}) {
        expect_spellings(name, option, 1, {"ON", "on", "On", "1", "true", "TRUE", "yes", " on ", "1\r", "\ttrue\r\n"});
        expect_spellings(name, option, 0, {"OFF", "off", "0", "false", "False", "NO", " 0\r"});
        expect_spellings(name, option, Handle(MPI_COMM_SELF).option(option), {"", " ", "\r"});
        expect_nonsense(name, {"2", "-1", "onn", "o n", "10", "maybe", "%s%n", "\xC3\xA9"});
    }
}

TEST(Environment, Memory) {
    const auto expect_memory = [](int64_t bytes, std::initializer_list<const char*> spellings) {
        expect_spellings("COSMA_CPU_MAX_MEMORY", COSMA_OPTION_MEMORY_LIMIT, bytes, spellings);
    };
    expect_memory(512 * mebibyte, {"512", "512M", "512m", "512MiB", "512MB", "512 MiB", " 512\r", "0512", "512.",
                                   "512.0", "0.5G", ".5GiB", "524288K", "536870912B"});
    expect_memory(1536 * mebibyte, {"1.5G", "1.50 gib"});
    expect_memory(int64_t{3} << 40, {"3T", "3145728"});
    expect_memory(0, {"0"});
    expect_memory(COSMA_AUTO, {"", "  ", "\r", "auto", " AUTO\r"});
    // Job scripts write the largest number that they know for "no limit".
    expect_memory(COSMA_UNLIMITED,
                  {"unlimited", "Unlimited\r", "9223372036854775807", "18446744073709551615", "99999999999T"});
    expect_nonsense("COSMA_CPU_MAX_MEMORY", {"-1", "-512M", "M", ".", ".G", "lots", "512X", "512MM", "5 12", "1,5G",
                                             "1e3", "0x200", "1.2.3", "50%", std::string(5000, 'x').c_str()});
}

TEST(Environment, Transport) {
    expect_spellings("COSMA_TRANSPORT", COSMA_OPTION_TRANSPORT, COSMA_TRANSPORT_ONE_SIDED,
                     {"one-sided", "ONE_SIDED", "OneSided", " one-sided\r"});
    expect_spellings("COSMA_TRANSPORT", COSMA_OPTION_TRANSPORT, COSMA_TRANSPORT_TWO_SIDED, {"two-sided", "", "\r"});
    expect_nonsense("COSMA_TRANSPORT", {"1", "one", "three-sided"});
}

TEST(Environment, NodesAndPrices) {
    expect_spellings("COSMA_NODE", COSMA_OPTION_LOG, 0, {"host", "SOCKET", " 16\r", "99999999999999999999"});
    expect_nonsense("COSMA_NODE", {"0", "-1", "numa", "2.5", "4 ranks"});
    expect_spellings("COSMA_PRICES", COSMA_OPTION_LOG, 0,
                     {"gflops=38.5,copy=6.7,port=11.2,latency=2.1", " Port = .125 , GFLOPS=9\r", "copy=5,"});
    expect_nonsense("COSMA_PRICES",
                    {"port", "port=", "port=0", "port=-1", "port=1,5", "speed=3", "port=1;copy=2", "port=9999999"});
}

TEST(Environment, TheThresholdIsCheckedToo) {
    expect_spellings("COSMA_DIM_THRESHOLD", COSMA_OPTION_LOG, 0, {"0", " 128\r", "", "9223372036854775807"});
    expect_nonsense("COSMA_DIM_THRESHOLD", {"-1", "1.5", "12k", "off", "99999999999999999999"});
}

TEST(Environment, NonsenseOnOneRankFailsOnAll) {
    const int culprit = world_size() - 1;
    const Variable variable("COSMA_TRANSPORT", world_rank() == culprit ? "pigeon" : "");
    cosma_handle_t handle = nullptr;
    EXPECT_TRUE(all_blame(culprit, cosma_create(MPI_COMM_WORLD, &handle), COSMA_ERROR_ENVIRONMENT,
                          "COSMA_TRANSPORT=\"pigeon\""));
}

TEST(Environment, AValueSetOnOneRankHoldsForAll) {
    const bool last = world_rank() == world_size() - 1;
    const Variable limit("COSMA_CPU_MAX_MEMORY", last ? "unlimited" : "");
    const Variable transport("COSMA_TRANSPORT", last ? "one-sided" : "");
    const Variable overlap("COSMA_OVERLAP_COMM_AND_COMP", last ? "OFF" : "");
    const Handle handle;
    EXPECT_EQ(handle.option(COSMA_OPTION_MEMORY_LIMIT), COSMA_UNLIMITED);
    EXPECT_EQ(handle.option(COSMA_OPTION_TRANSPORT), COSMA_TRANSPORT_ONE_SIDED);
    EXPECT_EQ(handle.option(COSMA_OPTION_OVERLAP), 0);
    EXPECT_TRUE(works(make_product(handle, {50, 50, 50})));
}

TEST(Environment, OfTwoValuesTheMoreCautiousHoldsForAll) {
    const bool last = world_rank() == world_size() - 1;
    const Variable limit("COSMA_CPU_MAX_MEMORY", last ? "2" : (world_rank() == 0 ? "unlimited" : "1G"));
    const Variable transport("COSMA_TRANSPORT", last ? "two-sided" : "one-sided");
    const Variable overlap("COSMA_OVERLAP_COMM_AND_COMP", last ? "OFF" : "ON");
    const Variable log("COSMA_LOG", last ? "ON" : "OFF");
    const Handle handle;
    EXPECT_EQ(handle.option(COSMA_OPTION_MEMORY_LIMIT), 2 * mebibyte);
    EXPECT_EQ(handle.option(COSMA_OPTION_TRANSPORT), COSMA_TRANSPORT_TWO_SIDED);
    EXPECT_EQ(handle.option(COSMA_OPTION_OVERLAP), 0);
    EXPECT_EQ(handle.option(COSMA_OPTION_LOG), 1);
}

TEST(Options, HaveTheirDefaultsAndTheirRanges) {
    struct Range {
        cosma_option_t option;
        int64_t initial;
        int64_t least;
        int64_t most;
    };
    constexpr int64_t largest = std::numeric_limits<int64_t>::max();
    const Handle handle;
    for (const Range range :
         {Range{COSMA_OPTION_MEMORY_LIMIT, COSMA_AUTO, COSMA_UNLIMITED, largest},
          Range{COSMA_OPTION_TRANSPORT, COSMA_TRANSPORT_TWO_SIDED, 1, 2}, Range{COSMA_OPTION_OVERLAP, 1, 0, 1},
          Range{COSMA_OPTION_ALGORITHM, COSMA_ALGORITHM_AUTO, 0, 3},
          Range{COSMA_OPTION_OBJECTIVE, COSMA_OBJECTIVE_TIME, 1, 2},
          Range{COSMA_OPTION_MAX_IDLE_PERCENT, COSMA_AUTO, COSMA_AUTO, 100}, Range{COSMA_OPTION_LOG, 0, 0, 1}}) {
        SCOPED_TRACE(range.option);
        EXPECT_EQ(handle.option(range.option), range.initial);
        for (const int64_t value : {range.most, range.least}) {
            handle.set(range.option, value);
            EXPECT_EQ(handle.option(range.option), value);
            if (range.option == COSMA_OPTION_LOG) continue;
            EXPECT_TRUE(works(make_product(handle, {20, 20, 20})));
        }
        for (const int64_t value : {range.least - 1, range.most == largest ? -largest : range.most + 1}) {
            EXPECT_TRUE(invalid(cosma_set_option(handle, range.option, value), " = " + std::to_string(value)));
        }
        EXPECT_EQ(handle.option(range.option), range.least);
    }
    int64_t value = 0;
    EXPECT_TRUE(invalid(cosma_set_option(handle, zero<cosma_option_t>, 0), "option = 0"));
    EXPECT_TRUE(invalid(cosma_get_option(handle, zero<cosma_option_t>, &value), "option = 0"));
    EXPECT_TRUE(invalid(cosma_get_option(handle, COSMA_OPTION_LOG, nullptr), "value is NULL"));
}

TEST(Options, SteerThePlan) {
    SKIP_BELOW_RANKS(2);
    const Handle handle;
    const Product<> deep = make_product(handle, {40, 40, 4000});
    handle.use_all_ranks();
    EXPECT_EQ(deep.query(COSMA_STATISTIC_RANKS_USED), world_size());
    handle.set(COSMA_OPTION_OBJECTIVE, COSMA_OBJECTIVE_VOLUME);
    EXPECT_GT(deep.query(COSMA_STATISTIC_GRID_K), 1);
    handle.set(COSMA_OPTION_ALGORITHM, COSMA_ALGORITHM_SUMMA);
    EXPECT_EQ(deep.query(COSMA_STATISTIC_GRID_K), 1);
}

TEST(Statistics, DescribeTheLastSuccessfulCall) {
    const Handle handle;
    const auto all_figures = [&] {
        std::vector<int64_t> figures;
        for (int key = COSMA_STATISTIC_GRID_M; key <= COSMA_STATISTIC_NANOSECONDS; ++key) {
            figures.push_back(handle.statistic(static_cast<cosma_statistic_t>(key)));
        }
        return figures;
    };
    EXPECT_EQ(all_figures(), std::vector<int64_t>(COSMA_STATISTIC_NANOSECONDS));

    Product<> product = make_product(handle, {90, 80, 70});
    EXPECT_TRUE(works(product));
    const std::vector<int64_t> figures = all_figures();
    EXPECT_EQ(figures[0] * figures[1] * figures[2], handle.statistic(COSMA_STATISTIC_RANKS_USED));
    for (int i = 0; i < COSMA_STATISTIC_SYMMETRIC; ++i) EXPECT_EQ(reduce(figures[i], MPI_MAX), figures[i]);
    EXPECT_EQ(reduce(handle.statistic(COSMA_STATISTIC_FLOPS), MPI_SUM), 2 * 90 * 80 * 70);
    EXPECT_GT(handle.statistic(COSMA_STATISTIC_NANOSECONDS), 0);
    EXPECT_EQ(product.query(COSMA_STATISTIC_NANOSECONDS), 0);

    make_product(handle, {9, 9, 9}).query(COSMA_STATISTIC_FLOPS);
    product.transa = 'X';
    EXPECT_NE(product.run(), COSMA_SUCCESS);
    EXPECT_EQ(all_figures(), figures);

    EXPECT_TRUE(works(make_product<Complex>(handle, {9, 8, 7})));
    EXPECT_EQ(reduce(handle.statistic(COSMA_STATISTIC_FLOPS), MPI_SUM), 8 * 9 * 8 * 7);
    EXPECT_TRUE(works(make_product(handle, {9, 8, 0})));
    EXPECT_EQ(handle.statistic(COSMA_STATISTIC_GRID_M), 0);

    int64_t value = 0;
    EXPECT_TRUE(invalid(cosma_get_statistic(handle, zero<cosma_statistic_t>, &value), "statistic = 0"));
    EXPECT_TRUE(invalid(cosma_get_statistic(handle, COSMA_STATISTIC_FLOPS, nullptr), "value is NULL"));
}

TEST(Query, IsLocalAndChecksItsArguments) {
    const Handle handle;
    const Layout tall = layout_of_kind(handle, 0, {9, 8});
    const Layout square = layout_of_kind(handle, 0, {8, 8});
    int64_t value = 0;
    const auto query = [&](cosma_datatype_t datatype, char transa, cosma_statistic_t statistic, int64_t* result) {
        return cosma_query_gemm(handle, datatype, transa, 'N', tall.get(), tall.get(), square.get(), 0, statistic,
                                result);
    };
    mpi_spy().counts = {};
    EXPECT_EQ(query(COSMA_FLOAT, 'T', COSMA_STATISTIC_ROUNDS, &value), COSMA_SUCCESS);
    EXPECT_GE(value, 1);
    EXPECT_TRUE(invalid(query(COSMA_FLOAT, 'N', COSMA_STATISTIC_ROUNDS, &value), "the shapes do not fit"));
    EXPECT_TRUE(invalid(query(COSMA_FLOAT, 'x', COSMA_STATISTIC_ROUNDS, &value), "transa = 'x'"));
    EXPECT_TRUE(invalid(query(zero<cosma_datatype_t>, 'T', COSMA_STATISTIC_ROUNDS, &value), "datatype = 0"));
    EXPECT_TRUE(invalid(query(COSMA_FLOAT, 'T', zero<cosma_statistic_t>, &value), "statistic = 0"));
    EXPECT_TRUE(invalid(query(COSMA_FLOAT, 'T', COSMA_STATISTIC_ROUNDS, nullptr), "value is NULL"));
    EXPECT_EQ(mpi_spy().counts.collectives + mpi_spy().counts.messages, 0);
}

template <class Call>
std::string printed_by(const Call& call) {
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    call.run();
    const std::string errors = testing::internal::GetCapturedStderr();
    EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
    return errors;
}

TEST(Log, NothingIsPrintedUnlessAskedFor) {
    Product<> product = make_product(Handle(), {20, 20, 20});
    EXPECT_EQ(printed_by(product), "");
    product.transa = 'X';
    EXPECT_EQ(printed_by(product), "");
}

TEST(Log, RankZeroWritesOneLineACall) {
    const Variable log("COSMA_LOG", "1");
    const Handle handle;
    const auto expect_line = [&](const auto& call, const std::string& start) {
        const std::string line = printed_by(call);
        const auto figure = [&](cosma_statistic_t statistic) { return std::to_string(handle.statistic(statistic)); };
        const std::string bytes = std::to_string(reduce(handle.statistic(COSMA_STATISTIC_BYTES_SENT), MPI_SUM));
        EXPECT_EQ(std::count(line.begin(), line.end(), '\n'), world_rank() == 0 ? 1 : 0);
        if (world_rank() != 0) return;
        EXPECT_EQ(line.substr(0, start.size()), start);
        EXPECT_TRUE(
            contains(line, " ranks=" + figure(COSMA_STATISTIC_RANKS_USED) + "/" + std::to_string(world_size())));
        EXPECT_TRUE(contains(line, " bytes=" + bytes + " workspace=" + figure(COSMA_STATISTIC_WORKSPACE_BYTES)));
        EXPECT_TRUE(contains(line, " seconds="));
    };
    expect_line(make_product(handle, {30, 20, 10}), "cosma: dgemm op=NN m=30 n=20 k=10 plan=");
    expect_line(make_gram_product<Complex>(handle, 20, 30, 'C'), "cosma: zgemm op=CN m=20 n=20 k=30 plan=");
    expect_line(make_product<float>(handle, {3, 2, 0}), "cosma: sgemm op=NN m=3 n=2 k=0 plan=none");
    expect_line(make_redistribution<std::complex<float>>(handle, {9, 8}), "cosma: credistribute op=N m=9 n=8");
}

TEST(Errors, EachStatusHasItsOwnText) {
    std::set<std::string> texts;
    for (int status = COSMA_SUCCESS; status <= COSMA_ERROR_INTERNAL + 1; ++status) {
        texts.insert(cosma_status_string(static_cast<cosma_status_t>(status)));
    }
    EXPECT_EQ(texts.size(), COSMA_ERROR_INTERNAL + 2U);
}

TEST(Errors, AHandleKeepsItsOwnLastMessage) {
    const Handle first;
    const Handle second;
    EXPECT_STREQ(cosma_last_error(first), "");
    EXPECT_TRUE(invalid(cosma_get_rank(first, nullptr), "cosma_get_rank: rank is NULL"));
    EXPECT_TRUE(invalid(cosma_get_rank_count(second, nullptr), "cosma_get_rank_count: count is NULL"));
    EXPECT_EQ(first.rank(), world_rank());
    EXPECT_STREQ(cosma_last_error(first), "cosma_get_rank: rank is NULL");
}

TEST(Version, IsTheHeaders) {
    std::array<int, 3> version{};
    must(cosma_version(version.data(), &version[1], &version[2]));
    EXPECT_EQ(version, (std::array{COSMA_VERSION_MAJOR, COSMA_VERSION_MINOR, COSMA_VERSION_PATCH}));
    EXPECT_TRUE(invalid(cosma_version(version.data(), nullptr, &version[2]), "minor is NULL"));
}

}  // namespace
}  // namespace capi_test
