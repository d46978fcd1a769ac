#include "execute/agreement.hpp"

#include <cstring>

namespace cosma {

void Ballot::expect_same(const char* name, Index value, Kind kind) {
    fields_.at(count_) = {name, kind, ""};
    values_[count_++] = value;
}

void Ballot::expect_same_real(const char* name, double value) {
    value += 0.0;  // -0 is as good as 0
    Index bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    expect_same(name, bits, Kind::real);
}

void Ballot::expect_same_described(const char* name, Index digest, const char* description) {
    expect_same(name, digest, Kind::described);
    fields_[count_ - 1].description = description;
}

bool Ballot::cast(const Communicator& comm) {
    Fingerprint digest;
    for (int i = 0; i < count_; ++i) digest.add(values_[i]);

    // The least of a value and of its complement show whether it is the same everywhere.
    const Index if_failed = failure_.fault() == Fault::none ? comm.size() : comm.rank();
    std::array<Index, 4> least{if_failed, digest.value(), ~digest.value(), objects_ ? 0 : 1};
    comm.all_reduce(least.data(), least.size(), MPI_MIN);
    if (least[0] < comm.size()) throw_failure_of(comm, least[0]);
    if (least[1] != ~least[2]) throw_failure_of(comm, find_dissenter(comm));
    return least[3] != 0;
}

Label Ballot::show(Index field) const {
    if (field >= count_) return Label("nothing");
    const Index value = values_[field];
    const Kind kind = fields_[field].kind;
    if (kind == Kind::number) return Label("%" PRId64, value);
    if (kind == Kind::character) return Label("'%c'", static_cast<char>(value));
    if (kind == Kind::described) return Label("[%s]", fields_[field].description);
    double real = 0;
    std::memcpy(&real, &value, sizeof real);
    return Label("%.17g", real);
}

// The lowest rank with a value that is not rank 0's. It is left with a failure that shows both.
Index Ballot::find_dissenter(const Communicator& comm) {
    std::array<Index, max_fields> expected = values_;
    comm.broadcast(expected.data(), sizeof expected, 0);
    const Index own =
        std::mismatch(values_.begin(), values_.begin() + count_, expected.begin()).first - values_.begin();
    Index first = own < count_ ? Index{comm.rank()} * max_fields + own : Index{comm.size()} * max_fields;
    comm.all_reduce(&first, 1, MPI_MIN);

    const Index field = first % max_fields;
    Label of_rank_0 = show(field);
    comm.broadcast(&of_rank_0, sizeof of_rank_0, 0);
    if (first / max_fields == comm.rank()) {
        failure_ = Error(Fault::mismatch, "%s = %s differs from rank 0's %s", fields_[field].name, show(field).text(),
                         of_rank_0.text());
    }
    return first / max_fields;
}

void Ballot::throw_failure_of(const Communicator& comm, Index rank) {
    if (rank == comm.size()) throw Error(Fault::mismatch, "the ranks are not making the same call");
    struct {
        Fault fault;
        Error::Text text;
    } news{failure_.fault(), failure_.text()};
    comm.broadcast(&news, sizeof news, static_cast<int>(rank));
    throw Error(news.fault, "rank %" PRId64 ": %s", rank, news.text.data());
}

// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): the request is completed by a later call.
Poll::Poll(const Communicator& comm, bool yes) : least_(yes ? 1 : 0) {
    if (comm.size() == 1) return;
    check_mpi(MPI_Iallreduce(MPI_IN_PLACE, &least_, 1, MPI_INT, MPI_MIN, comm.get(), &request_), "MPI_Iallreduce");
}

bool Poll::unanimous() {
    check_mpi(MPI_Wait(&request_, MPI_STATUS_IGNORE), "MPI_Wait");
    return least_ != 0;
}
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)

}  // namespace cosma
