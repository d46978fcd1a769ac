#include "request.hpp"

#include <map>
#include <stdexcept>

namespace simulation {
namespace {

cosma::Constraints constraints_of(const std::string& algorithm) {
    using cosma::Algorithm;
    const std::map<std::string, Algorithm> grids{{"auto", Algorithm::automatic},
                                                 {"summa", Algorithm::summa},
                                                 {"2.5d", Algorithm::two_and_a_half_d},
                                                 {"carma", Algorithm::carma}};
    const std::map<std::string, cosma::Matrix> in_place{
        {"A", cosma::matrix_a}, {"B", cosma::matrix_b}, {"C", cosma::matrix_c}};
    cosma::Constraints constraints;
    if (grids.count(algorithm) > 0) {
        constraints.algorithm = grids.at(algorithm);
    } else if (in_place.count(algorithm) > 0) {
        constraints.stationary = in_place.at(algorithm);
        constraints.shared_memory = false;
    } else {
        throw std::invalid_argument("algorithm must be auto, summa, 2.5d, carma, A, B or C, not " + algorithm);
    }
    return constraints;
}

std::optional<cosma::Routine> routine_of(const std::string& name) {
    using cosma::Routine;
    const std::map<std::string, std::optional<Routine>> routines{{"gemm", std::nullopt},
                                                                 {"potrf", Routine::potrf},
                                                                 {"trtri", Routine::trtri},
                                                                 {"potri", Routine::potri},
                                                                 {"trsm", Routine::trsm}};
    if (routines.count(name) > 0) return routines.at(name);
    throw std::invalid_argument("routine must be gemm, potrf, trtri, potri or trsm, not " + name);
}

}  // namespace

Request parse_request(const std::vector<std::string>& words) {
    const auto text = [&](const std::string& name) {
        for (const std::string& word : words) {
            if (word.rfind(name + "=", 0) == 0) return word.substr(name.size() + 1);
        }
        throw std::invalid_argument(name + "= is missing");
    };
    const auto number = [&](const std::string& name, double least) {
        const std::string given = text(name);
        char* end = nullptr;
        const double value = std::strtod(given.c_str(), &end);
        if (!given.empty() && *end == '\0' && value >= least) return value;
        throw std::invalid_argument(name + " cannot be " + given);
    };
    const auto whole = [&](const std::string& name, int least) { return static_cast<int>(number(name, least)); };
    return {
        routine_of(text("routine")),
        {whole("m", 1), whole("n", 1), whole("k", 1)},
        whole("block", 0),
        constraints_of(text("algorithm")),
        whole("real_data", 0) != 0,
        number("give_up_seconds", 0),
        whole("ticks", 1),
        {whole("ranks_per_node", 1), whole("threads", 1), number("flops", 1), number("memory", 1), number("port", 1)}};
}

}  // namespace simulation
