/* A shared front loads the back end, COSMA_BACK_END_FILE, from its own folder. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "front.h"

static char folder[PATH_MAX]; /* with its last slash; empty if unknown */

/* At load, since LD_PRELOAD may be a relative path and the program may change its directory. */
__attribute__((constructor)) static void find_folder(void) {
    const int programs_errno = errno;
    Dl_info front;
    if (dladdr(folder, &front) != 0 && realpath(front.dli_fname, folder) != NULL) {
        strrchr(folder, '/')[1] = '\0';
    } else {
        folder[0] = '\0';
    }
    errno = programs_errno;
}

static cosma_entry_t* load(void) {
    if (folder[0] == '\0') find_folder(); /* another library's constructor may call before ours has run */
    char file[sizeof folder + sizeof COSMA_BACK_END_FILE];
    snprintf(file, sizeof file, "%s%s", folder, COSMA_BACK_END_FILE);
    void* library = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
    cosma_entry_t* entry = NULL;
    if (library != NULL) *(void**)&entry = dlsym(library, "cosma_back_end_entry");
    if (entry != NULL) return entry;
    fprintf(stderr,
            "cosma: error: cannot load the drop-in's back end: %s. The file " COSMA_BACK_END_FILE
            " must lie beside the drop-in, and it needs the MPI and the BLAS that COSMA was built with\n",
            dlerror());
    fflush(NULL);
    _Exit(EXIT_FAILURE);
}

/* Threads may race to load it. They get the same. */
cosma_entry_t* cosma_back_end(void) {
    static cosma_entry_t* _Atomic entry;
    if (entry == NULL) entry = load();
    return entry;
}
