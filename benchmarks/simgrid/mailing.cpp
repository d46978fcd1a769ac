#include "mailing.hpp"

#include <cstring>
#include <map>
#include <memory>
#include <simgrid/s4u/Comm.hpp>
#include <simgrid/s4u/Mailbox.hpp>
#include <string>
#include <utility>
#include <vector>

namespace simulation {
namespace {

namespace s4u = simgrid::s4u;

constexpr int envelope_bytes = 16;  // as in SMPI

// A message has a mailbox to itself, until both ends have come.
struct Letter {
    s4u::Mailbox* mailbox = nullptr;
    bool sent_first = false;
    void* first_data = nullptr;
    int ends = 0;
    void* payload = nullptr;
};

struct End {
    std::shared_ptr<Letter> letter;
    s4u::CommPtr comm;
};

bool in_use = false;
bool copying = false;
std::vector<s4u::Mailbox*> idle_mailboxes;
std::map<int, std::multimap<std::pair<int, int>, std::shared_ptr<Letter>>> unmatched;  // by receiver, sender and tag

s4u::Mailbox* take_mailbox() {
    static int made = 0;
    if (idle_mailboxes.empty()) return s4u::Mailbox::by_name("letter" + std::to_string(made++));
    s4u::Mailbox* mailbox = idle_mailboxes.back();
    idle_mailboxes.pop_back();
    return mailbox;
}

// The matrices travel as bytes. Anything else is the engine's own, and is always delivered.
MPI_Request start(bool sends, void* data, int count, MPI_Datatype type, int peer, int tag, MPI_Comm comm) {
    s4u::Mailbox* spare = take_mailbox();  // first, since other ranks may run meanwhile
    int size = 1;
    if (type != MPI_BYTE) PMPI_Type_size(type, &size);
    const int bytes = count * size;
    int rank = 0;
    PMPI_Comm_rank(comm, &rank);
    auto& waiting = unmatched[sends ? peer : rank];
    const std::pair key(sends ? rank : peer, tag);
    std::shared_ptr<Letter> letter;
    if (const auto oldest = waiting.lower_bound(key);
        oldest != waiting.end() && oldest->first == key && oldest->second->sent_first != sends) {
        letter = std::move(oldest->second);
        waiting.erase(oldest);
        idle_mailboxes.push_back(spare);
        void* other = letter->first_data;
        if ((copying || type != MPI_BYTE) && bytes > 0) std::memcpy(sends ? other : data, sends ? data : other, bytes);
    } else {
        letter = std::make_shared<Letter>(Letter{spare, sends, data});
        waiting.emplace(key, letter);
    }
    s4u::Mailbox* mailbox = letter->mailbox;
    s4u::CommPtr started =
        sends ? mailbox->put_async(letter.get(), bytes + envelope_bytes) : mailbox->get_async(&letter->payload);
    if (++letter->ends == 2) idle_mailboxes.push_back(mailbox);
    return reinterpret_cast<MPI_Request>(new End{std::move(letter), std::move(started)});
}

End* end_of(MPI_Request request) { return reinterpret_cast<End*>(request); }
void forget(MPI_Request& request) { delete end_of(std::exchange(request, MPI_REQUEST_NULL)); }

}  // namespace

void use_mailboxes(bool with_data) {
    in_use = true;
    copying = with_data;
}

int start_receive(void* data, int count, MPI_Datatype type, int source, int tag, MPI_Comm comm, MPI_Request* request) {
    if (!in_use) return PMPI_Irecv(data, count, type, source, tag, comm, request);
    *request = start(false, data, count, type, source, tag, comm);
    return MPI_SUCCESS;
}

}  // namespace simulation

int MPI_Isend(const void* buf, int count, MPI_Datatype datatype, int dst, int tag, MPI_Comm comm,
              MPI_Request* request) {
    if (!simulation::in_use) return PMPI_Isend(buf, count, datatype, dst, tag, comm, request);
    *request =
        simulation::start(true, const_cast<void*>(buf), count, datatype, dst, tag, comm);  // NOLINT(*-const-cast)
    return MPI_SUCCESS;
}

// An empty message is a receipt, which MPI would not make its sender wait for. Only the next one does.
int MPI_Send(const void* buf, int count, MPI_Datatype datatype, int dst, int tag, MPI_Comm comm) {
    if (!simulation::in_use || count > 0) return PMPI_Send(buf, count, datatype, dst, tag, comm);
    static auto* const last_of_rank = new std::map<int, MPI_Request>;
    int rank = 0;
    PMPI_Comm_rank(comm, &rank);
    MPI_Request& last = last_of_rank->try_emplace(rank, MPI_REQUEST_NULL).first->second;
    int which = 0;
    if (last != MPI_REQUEST_NULL) MPI_Waitany(1, &last, &which, MPI_STATUS_IGNORE);
    last = simulation::start(true, nullptr, 0, datatype, dst, tag, comm);
    return MPI_SUCCESS;
}

int MPI_Test(MPI_Request* request, int* flag, MPI_Status* status) {
    if (!simulation::in_use) return PMPI_Test(request, flag, status);
    const auto& [letter, comm] = *simulation::end_of(*request);
    *flag = letter->ends == 2 && comm->get_remaining() == 0 ? 1 : 0;
    if (*flag == 0) return MPI_SUCCESS;
    comm->wait();
    simulation::forget(*request);
    return MPI_SUCCESS;
}

int MPI_Waitany(int count, MPI_Request requests[], int* index, MPI_Status* status) {  // NOLINT(*-c-arrays)
    if (!simulation::in_use) return PMPI_Waitany(count, requests, index, status);
    std::vector<simgrid::s4u::CommPtr> comms(count);
    for (int i = 0; i < count; ++i) comms[i] = simulation::end_of(requests[i])->comm;
    *index = static_cast<int>(simgrid::s4u::Comm::wait_any(comms));
    simulation::forget(requests[*index]);
    return MPI_SUCCESS;
}
