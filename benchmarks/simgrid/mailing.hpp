// The engine's messages, on SimGrid's mailboxes instead of SMPI's requests. They cross the same network in the same
// way. SimGrid 3.32 never forgets a message that MPI_Test has completed, and searches all of those at every wait. A
// routine sends thousands a rank, and would take several times as long to simulate.
#pragma once

#include <mpi.h>

namespace simulation {

// From now on, for MPI_Isend and MPI_Irecv on one communicator. Only MPI_Test and MPI_Waitany may follow them.
void use_mailboxes(bool with_data);

// What MPI_Irecv does once the message is counted.
int start_receive(void* data, int count, MPI_Datatype type, int source, int tag, MPI_Comm comm, MPI_Request* request);

}  // namespace simulation
