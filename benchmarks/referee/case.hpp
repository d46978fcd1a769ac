// A case: one line of key=value. README.md lists the keys.
#pragma once

#include <mpi.h>

#include <array>
#include <complex>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <sstream>
#include <string>

using Exact = std::complex<double>;  // all values are small integers, so every sum is exact
using Pair = std::array<int, 2>;     // for rows, and for columns

[[noreturn]] inline void stop(const std::string& why) {
    std::fprintf(stderr, "referee: %s\n", why.c_str());
    MPI_Abort(MPI_COMM_WORLD, 2);
    std::abort();
}

class Case {
public:
    explicit Case(const std::string& line) : line_(line) {
        std::istringstream words(line.substr(0, line.find('#')));
        for (std::string word; words >> word;)
            fields_[word.substr(0, word.find('='))] = word.substr(word.find('=') + 1);
    }

    bool empty() const { return fields_.empty(); }
    bool has(const std::string& key) const { return fields_.count(key) != 0; }
    [[noreturn]] void refuse(const std::string& why) const { stop(why + ": " + line_); }

    std::string text(const std::string& key, const std::string& otherwise) const {
        return has(key) ? fields_.at(key) : otherwise;
    }
    char letter(const std::string& key, char otherwise) const { return has(key) ? fields_.at(key)[0] : otherwise; }

    double number(const std::string& key, double otherwise) const {
        if (has(key) && !(std::istringstream(fields_.at(key)) >> otherwise)) refuse(key + " is not a number in");
        return otherwise;
    }
    int integer(const std::string& key) const { return static_cast<int>(number(key, 0)); }
    Exact scalar(const std::string& key, double otherwise) const {
        return {number(key, otherwise), number(key + "_im", 0)};
    }

    // 2x4 or 2,4. A lone number sets the first of the two.
    Pair pair(const std::string& key, Pair otherwise) const {
        if (!has(key)) return otherwise;
        std::istringstream value(fields_.at(key));
        char separator = 0;
        if (!(value >> otherwise[0]) || (value >> separator && !(value >> otherwise[1])))
            refuse(key + " is not a pair of integers in");
        return otherwise;
    }

private:
    std::string line_;
    std::map<std::string, std::string> fields_;
};
