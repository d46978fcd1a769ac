#include "transport/exchange.hpp"

namespace cosma {

void Exchange::block() {
    const auto [input_receive, input_send] = inputs.awaited();
    const auto [output_receive, output_send] = outputs.awaited();
    std::array heads{input_receive, input_send, output_receive, output_send, meeting.awaited()};
    std::array<MPI_Request, heads.size()> requests{};
    int count = 0;
    for (MPI_Request* head : heads) {
        if (head == nullptr) continue;
        if (*head == MPI_REQUEST_NULL) return;
        heads[count] = head;
        requests[count++] = *head;
    }
    if (count == 0) throw Error(Fault::internal, "internal error: waiting with no message on its way");
    int which = 0;
    const int code = MPI_Waitany(count, requests.data(), &which, MPI_STATUS_IGNORE);
    for (int i = 0; i < count; ++i) *heads[i] = requests[i];
    check_mpi(code, "MPI_Waitany");
}

}  // namespace cosma
