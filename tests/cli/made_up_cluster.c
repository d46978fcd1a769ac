/* Preloaded in front of MPI. TEST_NODES has one digit for each rank: its node. The clock moves only with messages, by
   what they would take on a network of TEST_PORT GB/s a node and TEST_LATENCY microseconds. */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

static double now = 0;

static double setting(const char* name) {
    const char* text = getenv(name);
    return text != NULL ? strtod(text, NULL) : 0;
}

static const char* nodes(void) {
    const char* digits = getenv("TEST_NODES");
    if (digits == NULL) abort();
    return digits;
}

static char my_node(void) {
    int rank = 0;
    PMPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return nodes()[rank];
}

static void must_cross_the_network(int peer) {
    if (nodes()[peer] != my_node()) return;
    fprintf(stderr, "a message stays within node %c\n", my_node());
    PMPI_Abort(MPI_COMM_WORLD, 98);
}

double MPI_Wtime(void) { return now; }

int MPI_Comm_split_type(MPI_Comm comm, int type, int key, MPI_Info info, MPI_Comm* newcomm) {
    (void)type, (void)info;
    return PMPI_Comm_split(comm, my_node(), key, newcomm);
}

/* A rank has only its share of the port, so all of a node's ranks must receive to fill it. */
int MPI_Irecv(void* buf, int count, MPI_Datatype type, int source, int tag, MPI_Comm comm, MPI_Request* request) {
    must_cross_the_network(source);
    int size = 0, ranks_on_node = 0;
    PMPI_Type_size(type, &size);
    for (const char* node = nodes(); *node != '\0'; ++node) ranks_on_node += *node == my_node();
    now += (double)count * size * ranks_on_node / (setting("TEST_PORT") * 1e9);
    return PMPI_Irecv(buf, count, type, source, tag, comm, request);
}

/* An answer comes after the question's way there and its own way back. */
int MPI_Recv(void* buf, int count, MPI_Datatype type, int source, int tag, MPI_Comm comm, MPI_Status* status) {
    must_cross_the_network(source);
    now += 2 * setting("TEST_LATENCY") * 1e-6;
    return PMPI_Recv(buf, count, type, source, tag, comm, status);
}
