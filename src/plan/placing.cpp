#include "plan/placing.hpp"

#include <numeric>

namespace cosma {
namespace {

// The cells of a grid whose coordinates lie in three ranges.
using Box = std::array<Range, 3>;
using Wishes = std::array<Box, 3>;  // one for each matrix, the most wanted first

Box whole_box(const GridShape& grid) { return {Range{0, grid[dim_m]}, Range{0, grid[dim_n]}, Range{0, grid[dim_k]}}; }

Range hull(Range x, Range y) { return x.empty() ? y : Range{std::min(x.begin, y.begin), std::max(x.end, y.end)}; }

// The domains that need what these ranks hold of matrix x.
Box box_near(const Problem& problem, const Domains& domains, Matrix x, Ranks ranks) {
    const std::array<Dimension, 2> sides{row_dimension(x), col_dimension(x)};
    std::array<bool, 2> narrows{};
    for (const int side : {0, 1}) {
        const Axis& axis = problem.axis(x, sides[side]);
        narrows[side] =
            domains.grid[sides[side]] > 1 && axis.parts() > 1 && domains.ordering(sides[side]).follows(axis);
    }
    bool holds = false;
    std::array<Range, 2> held{};
    for (const int rank : ranks) {
        problem.layouts[x].for_each_piece(rank, [&](Piece piece) {
            holds = true;
            for (const int side : {0, 1}) {
                if (!narrows[side]) continue;
                const Dimension d = sides[side];
                const int part = side == 0 ? piece.row_part : piece.col_part;
                held[side] = hull(held[side], domains.ordering(d).positions_of(problem.axis(x, d), part));
            }
        });
    }
    if (!holds) return {};
    Box box = whole_box(domains.grid);
    for (const int side : {0, 1}) {
        if (narrows[side]) box[sides[side]] = domains.cuts[sides[side]].domains_within(held[side]);
    }
    return box;
}

Wishes wishes_of(const Problem& problem, const Domains& domains, const std::array<Matrix, 3>& preference, Ranks ranks) {
    Wishes wishes;
    for (int i = 0; i < 3; ++i) wishes[i] = box_near(problem, domains, preference[i], ranks);
    return wishes;
}

// Finds the next vacant cell in nearly constant time, by skipping over those that are taken.
class Vacancies {
public:
    explicit Vacancies(const GridShape& grid) : grid_(grid), next_(count_domains(grid) + 1) {
        std::iota(next_.begin(), next_.end(), 0);
    }

    void take(int cell) { next_[cell] = cell + 1; }

    std::optional<int> first_in(const Box& box) {
        if (box[dim_m].empty() || box[dim_n].empty() || box[dim_k].empty()) return std::nullopt;
        const int last = number(box[dim_m].end - 1, box[dim_n].end - 1, box[dim_k].end - 1);
        for (int cell = from(number(box[dim_m].begin, box[dim_n].begin, box[dim_k].begin)); cell <= last;) {
            const int i = cell % grid_[dim_m];
            const int j = cell / grid_[dim_m] % grid_[dim_n];
            const int l = cell / stride_along(grid_, dim_k);
            int next = 0;  // the first cell of the box from here on
            if (j < box[dim_n].begin || j >= box[dim_n].end) {
                next = number(box[dim_m].begin, box[dim_n].begin, j < box[dim_n].begin ? l : l + 1);
            } else if (i < box[dim_m].begin || i >= box[dim_m].end) {
                next = number(box[dim_m].begin, i < box[dim_m].begin ? j : j + 1, l);
            } else {
                return cell;
            }
            cell = next > last ? next : from(next);
        }
        return std::nullopt;
    }

private:
    int number(Index i, Index j, Index l) const { return static_cast<int>(i + grid_[dim_m] * (j + grid_[dim_n] * l)); }

    int from(int cell) {
        while (next_[cell] != cell) {
            next_[cell] = next_[next_[cell]];
            cell = next_[cell];
        }
        return cell;
    }

    GridShape grid_;
    Vector<int> next_;
};

// The applicant that gets each cell of the grid. Those are served first who can have all their wishes.
Vector<int> match(const Vector<Wishes>& applicants, const GridShape& grid) {
    Vector<int> winners(count_domains(grid));
    Vector<char> placed(applicants.size());
    Vacancies vacancies(grid);
    std::size_t vacant = winners.size();
    // The bits of `granted` are the wishes that must be met, the most wanted highest.
    for (unsigned granted = 8; granted-- > 0 && vacant > 0;) {
        for (std::size_t applicant = 0; applicant < applicants.size() && vacant > 0; ++applicant) {
            if (placed[applicant] != 0) continue;
            Box box = whole_box(grid);
            for (unsigned i = 0; i < 3; ++i) {
                if ((granted & (4U >> i)) == 0) continue;
                for (const Dimension d : dimensions) box[d] = intersect(box[d], applicants[applicant][i][d]);
            }
            const std::optional<int> cell = vacancies.first_in(box);
            if (!cell) continue;
            vacancies.take(*cell);
            winners[*cell] = static_cast<int>(applicant);
            placed[applicant] = 1;
            --vacant;
        }
    }
    return winners;
}

Vector<int> in_order(int count) {
    Vector<int> numbers(count);
    std::iota(numbers.begin(), numbers.end(), 0);
    return numbers;
}

// Calls visit(cell, its coordinates), in the order of the cells.
template <class Visit>
void for_each_cell(const GridShape& grid, const Visit& visit) {
    int cell = 0;
    for (int l = 0; l < grid[dim_k]; ++l) {
        for (int j = 0; j < grid[dim_n]; ++j) {
            for (int i = 0; i < grid[dim_m]; ++i) visit(cell++, GridShape{i, j, l});
        }
    }
}

// The member of a team that gets each domain of the brick at `corner`.
Vector<int> match_members(const Problem& problem, const Domains& domains, const std::array<Matrix, 3>& preference,
                          Ranks team, const GridShape& corner, const GridShape& inner) {
    Vector<Wishes> applicants(team.count);
    for (int member = 0; member < team.count; ++member) {
        applicants[member] = wishes_of(problem, domains, preference, {team.first + member, 1});
        for (Box& box : applicants[member]) {
            for (const Dimension d : dimensions) box[d] = {box[d].begin - corner[d], box[d].end - corner[d]};
        }
    }
    return match(applicants, inner);
}

}  // namespace

Teams::Teams(const Nodes& nodes, int size) : size_(size) {
    ranks_.reserve(nodes.ranks());
    for (const bool left_over : {false, true}) {
        for (int node = 0; node < nodes.count(); ++node) {
            const Ranks members = nodes.members(node);
            const int* rest = members.end() - members.count % size;
            for (const int* rank = left_over ? rest : members.begin(); rank != (left_over ? members.end() : rest);
                 ++rank) {
                ranks_.push_back(*rank);
            }
        }
        if (!left_over) undivided_ = count();
    }
}

Vector<int> team_sizes(const Nodes& nodes) {
    Vector<int> sizes{nodes.largest()};
    if (nodes.smallest() == nodes.largest()) return sizes;
    int common = 0;
    for (int node = 0; node < nodes.count(); ++node) common = std::gcd(common, nodes.members(node).count);
    for (const int size : {nodes.ranks() / nodes.count(), nodes.smallest(), common}) {
        if (std::find(sizes.begin(), sizes.end(), size) == sizes.end()) sizes.push_back(size);
    }
    return sizes;
}

Vector<int> place_teams(const Problem& problem, const Domains& bricks, const Teams& teams,
                        const Preference& preference) {
    if (!preference) return in_order(bricks.count());
    Vector<Wishes> applicants(std::max(teams.undivided(), bricks.count()));
    for (std::size_t team = 0; team < applicants.size(); ++team) {
        const Ranks members = teams[static_cast<int>(team)];
        std::array<int, Teams::spokesmen> few{};
        const int count = std::min(members.count, Teams::spokesmen);
        for (int i = 0; i < count; ++i) few[i] = members[i == 0 ? 0 : Index{i} * (members.count - 1) / (count - 1)];
        applicants[team] = wishes_of(problem, bricks, *preference, {few.data(), count});
    }
    return match(applicants, bricks.grid);
}

Placement crowd_bricks(const Teams& teams, const Vector<int>& team_of) {
    Vector<int> rank_of(team_of.size());
    Vector<int> domain_of(teams.all_ranks(), Placement::idle);
    for (std::size_t brick = 0; brick < team_of.size(); ++brick) {
        const Ranks team = teams[team_of[brick]];
        rank_of[brick] = team[0];
        for (const int rank : team) domain_of[rank] = static_cast<int>(brick);
    }
    return {std::move(rank_of), std::move(domain_of)};
}

Placement place_ranks(const Problem& problem, const Domains& domains, const GridShape& bricks, const Teams& teams,
                      const Vector<int>& team_of, const Preference& preference) {
    if (teams.size() == 1) return crowd_bricks(teams, team_of);
    GridShape inner{};
    for (const Dimension d : dimensions) inner[d] = domains.grid[d] / bricks[d];

    Vector<int> rank_of(domains.count());
    Vector<int> domain_of(teams.all_ranks(), Placement::idle);
    Vector<int> members = in_order(count_domains(inner));
    for_each_cell(bricks, [&](int brick, GridShape corner) {
        for (const Dimension d : dimensions) corner[d] *= inner[d];
        const Ranks team = teams[team_of[brick]];
        if (preference) members = match_members(problem, domains, *preference, team, corner, inner);
        for_each_cell(inner, [&](int cell, const GridShape& at) {
            int domain = 0;
            for (const Dimension d : dimensions) domain += (corner[d] + at[d]) * domains.stride(d);
            rank_of[domain] = team[members[cell]];
            domain_of[rank_of[domain]] = domain;
        });
    });
    return {std::move(rank_of), std::move(domain_of)};
}

}  // namespace cosma
