/* Preloaded: MPI cannot start, and as after a static link, the loader knows no file for MPI or BLAS. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdlib.h>

int MPI_Init_thread(void) { _Exit(99); }

/* Other addresses are answered, since libraries under MPI, such as UCX, ask for their own as they load. */
int dladdr(const void* address, Dl_info* info) {
    if (address == dlsym(RTLD_DEFAULT, "PMPI_Init") || address == dlsym(RTLD_DEFAULT, "dgemm_")) return 0;
    int (*next)(const void*, Dl_info*) = NULL;
    *(void**)&next = dlsym(RTLD_NEXT, "dladdr");
    return next(address, info);
}
