// Calls each library in turn, measures, and prints the figures.
#pragma once

#include <cmath>
#include <fstream>

#include "limit.hpp"

// All that the judge knows of a routine and its matrices.
struct Trial {
    Work reset;  // restores the output
    std::function<void(const Library&)> call;
    std::function<bool()> is_right;    // on this rank
    std::function<Work()> make_limit;  // late, so that its arrays count for nobody's memory
    bool in_place = false;             // the output must be restored before each timed call
    double held_bytes = 0;
};

struct Figures {
    bool right = false;
    double first_s = 0, extra_mb = 0, wire_mb = 0;
    std::vector<double> times, over_limit;
};

inline double largest(double value, MPI_Comm comm) {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, comm);
    return value;
}

inline bool on_all_ranks(bool holds, MPI_Comm comm) { return largest(holds ? 0 : 1, comm) == 0; }

// Of the slowest rank.
inline double seconds(const Work& work, MPI_Comm comm) {
    MPI_Barrier(comm);
    const double start = MPI_Wtime();
    work();
    return largest(MPI_Wtime() - start, comm);
}

inline double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values.empty() ? NAN : values[values.size() / 2];
}

inline double number_after(const char* label, const char* path) {
    std::ifstream file(path);
    double value = 0;
    for (std::string word; file >> word;)
        if (word == label && file >> value) break;
    return value;
}

// ../launch sends all that passes between nodes, and nothing else, through this device.
inline double loopback_mb() { return number_after("lo:", "/proc/net/dev") / 1e6; }
inline double memory_mb(const char* label) { return number_after(label, "/proc/self/status") * 1024 / 1e6; }

inline Figures measure_first_call(const Trial& trial, const Library& library, MPI_Comm comm) {
    trial.reset();
    std::ofstream("/proc/self/clear_refs") << "5";  // restarts the peak of resident memory, VmHWM
    const double resident = memory_mb("VmRSS:"), wire = loopback_mb();
    Figures figures;
    figures.first_s = seconds([&] { trial.call(library); }, comm);
    figures.wire_mb = loopback_mb() - wire;
    figures.extra_mb = largest(memory_mb("VmHWM:") - resident, comm);
    figures.right = on_all_ranks(trial.is_right(), comm);
    return figures;
}

// The limit and the libraries take turns, so that a machine whose speed drifts treats all alike.
inline void time_repeats(const Trial& trial, const std::vector<Library>& libraries, int repeats, MPI_Comm comm,
                         std::vector<Figures>& figures) {
    const Work limit = trial.make_limit();
    limit();
    for (int repeat = 0; repeat < repeats; ++repeat) {
        const double limit_s = seconds(limit, comm);
        for (size_t l = 0; l < libraries.size(); ++l) {
            if (trial.in_place) trial.reset();
            figures[l].times.push_back(seconds([&] { trial.call(libraries[l]); }, comm));
            figures[l].over_limit.push_back(figures[l].times.back() / limit_s);
        }
    }
}

// Prints a line for each library, and returns how many were wrong.
inline int judge(const Case& c, const Trial& trial, MPI_Comm comm, const std::vector<Library>& libraries) {
    std::vector<Figures> figures;
    figures.reserve(libraries.size());
    for (const Library& library : libraries) figures.push_back(measure_first_call(trial, library, comm));
    if (c.integer("reps") > 0) time_repeats(trial, libraries, c.integer("reps"), comm, figures);

    // A repeated call may take another path, through what the first has cached.
    int wrong = 0;
    for (size_t l = 0; l < libraries.size(); ++l) {
        trial.reset();
        trial.call(libraries[l]);
        figures[l].right &= on_all_ranks(trial.is_right(), comm);
        if (!figures[l].right) ++wrong;
    }

    const double held_mb = largest(trial.held_bytes / 1e6, comm);
    int rank = 0;
    MPI_Comm_rank(comm, &rank);
    for (size_t l = 0; rank == 0 && l < libraries.size(); ++l) {
        const Figures& f = figures[l];
        std::printf(
            "%-18s %-10s %-5s first_s=%.4g median_s=%.4g over_limit=%.3f held_mb=%.1f extra_mb=%.1f wire_mb=%.2f\n",
            c.text("name", "case").c_str(), libraries[l].name.c_str(), f.right ? "right" : "WRONG", f.first_s,
            median(f.times), median(f.over_limit), held_mb, f.extra_mb, f.wire_mb);
        std::fflush(stdout);
    }
    return wrong;
}
